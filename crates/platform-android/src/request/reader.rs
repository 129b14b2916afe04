//! Turns words into calls on a request.

use std::sync::{Arc, Weak};
use std::time::Duration;

use alight_core::{
    CrossFade, DiskStrategy, Downsample, Error, PixelFormat, Plays, Priority, Request,
    RequestManager, RetryPolicy, Source, Transform,
};

use super::words::{Words, mismatch};
use crate::receiver::{Layout, Listener, Receiver, Role, ViewTraits};
use crate::{bitmap, source};

pub(crate) fn read_bound(
    words: &mut Words,
    manager: &RequestManager,
    receiver: &Arc<Receiver>,
    layout: Option<Layout>,
) -> Result<(Request, ViewTraits), Error> {
    let mut traits = match words.word()?.as_str() {
        "view" => ViewTraits::new(&words.word()?, layout),
        "custom" => ViewTraits::default(),
        other => return Err(mismatch(other)),
    };
    let receiver = Arc::downgrade(receiver);
    let request = Reader { words, manager, receiver }.part(&mut traits)?;
    Ok((request, traits))
}

pub(crate) fn read_unbound(words: &mut Words, manager: &RequestManager) -> Result<Request, Error> {
    Reader { words, manager, receiver: Weak::new() }.part(&mut ViewTraits::default())
}

/// Reads one request, with the thumbnails and error requests inside it.
struct Reader<'a> {
    words: &'a mut Words,
    manager: &'a RequestManager,
    receiver: Weak<Receiver>,
}

impl Reader<'_> {
    /// Only the main part may change `traits`.
    fn part(&mut self, traits: &mut ViewTraits) -> Result<Request, Error> {
        bitmap::serve_java();
        let part = self.words.value()?;
        let source = self.source()?;
        let mut request = self.manager.load(source).pixel_format(PixelFormat::PremultipliedRgba8);
        let mut own_transform = None;
        loop {
            request = match self.words.word()?.as_str() {
                "end" if traits.needs_cover(own_transform.as_ref()) => {
                    return Ok(request.downsample(Downsample::CenterOutside));
                }
                "end" => return Ok(request),
                "thumbnail" => request.thumbnail(self.part(&mut traits.clone())?),
                "error-request" => request.error_request(self.part(&mut traits.clone())?),
                "listener" => {
                    request.listener(Arc::new(Listener::new(self.receiver.clone(), part)))
                }
                "placeholder" => request.placeholder(Role::Placeholder.stand_in(part)),
                "error" => request.error(Role::Error.stand_in(part)),
                "fallback" => request.fallback(Role::Fallback.stand_in(part)),
                "clear-on-detach" => {
                    traits.clears_on_detach = true;
                    request
                }
                "transform" => {
                    let transform = self.transform()?;
                    traits.crops =
                        matches!(transform, Some(Transform::CenterCrop | Transform::CircleCrop));
                    request.transforms(own_transform.insert(transform).clone())
                }
                "then" => self.transform()?.into_iter().fold(request, Request::then),
                "hardware" => request.then(bitmap::hardware_marker()),
                other => self.option(request, other)?,
            };
        }
    }

    fn source(&mut self) -> Result<Source, Error> {
        let words = &mut *self.words;
        Ok(match words.word()?.as_str() {
            "none" => Source::none(),
            "url" => Source::url(words.word()?),
            "uri" => source::from_uri(&words.word()?),
            "file" => Source::file(words.word()?),
            "asset" => Source::asset(words.word()?),
            "bytes" => Source::bytes(words.blob()?),
            other => return Err(mismatch(other)),
        })
    }

    fn transform(&mut self) -> Result<Option<Transform>, Error> {
        let words = &mut *self.words;
        Ok(Some(match words.word()?.as_str() {
            "none" => return Ok(None),
            "center-crop" => Transform::CenterCrop,
            "fit-center" => Transform::FitCenter,
            "center-inside" => Transform::CenterInside,
            "circle-crop" => Transform::CircleCrop,
            "rounded-corners" => Transform::RoundedCorners(words.value()?),
            "rotate" => Transform::Rotate(words.value()?),
            "blur" => Transform::Blur(words.value()?),
            other => return Err(mismatch(other)),
        }))
    }

    fn option(&mut self, request: Request, name: &str) -> Result<Request, Error> {
        let words = &mut *self.words;
        Ok(match name {
            "size" => request.size(words.value()?, words.value()?),
            "original-size" => request.original_size(),
            "size-multiplier" => request.size_multiplier(words.value()?),
            "rgb565" => request.pixel_format(PixelFormat::Rgb565),
            "animate" => request.animate(words.value()?),
            "plays" => request.plays(Plays::from_count(words.value()?)),
            "previews" => request.previews(words.value()?),
            "cross-fade" => request.cross_fade(),
            "cross-fade-for" => {
                let fade = CrossFade::new(Duration::from_millis(words.value()?));
                let fades_out_old = words.word()? == "FADE_OUT_OLD";
                request.transition(Arc::new(if fades_out_old { fade.fade_out_old() } else { fade }))
            }
            "no-transition" => request.no_transition(),
            "priority" => request.priority(match words.word()?.as_str() {
                "LOW" => Priority::Low,
                "NORMAL" => Priority::Normal,
                "HIGH" => Priority::High,
                "IMMEDIATE" => Priority::Immediate,
                other => return Err(mismatch(other)),
            }),
            "retry" => request.retry(RetryPolicy::new(words.value()?)),
            "skip-memory-cache" => request.skip_memory_cache(words.value()?),
            "disk-strategy" => request.disk_strategy(match words.word()?.as_str() {
                "NONE" => DiskStrategy::None,
                "DATA" => DiskStrategy::Data,
                "RESOURCE" => DiskStrategy::Resource,
                "ALL" => DiskStrategy::All,
                "AUTOMATIC" => DiskStrategy::Automatic,
                other => return Err(mismatch(other)),
            }),
            "only-from-cache" => request.only_from_cache(words.value()?),
            "signature" => request.signature(words.word()?),
            "cache-key" => request.cache_key(words.word()?),
            "header" => request.header((words.word()?, words.word()?)),
            other => return Err(mismatch(other)),
        })
    }
}
