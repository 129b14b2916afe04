//! Turns words into calls on a request.

use std::sync::{Arc, Weak};

use alight_core::{Downsample, Error, PixelFormat, Progress, Request, RequestManager, Transform};

use super::options::{read_downsample, read_option, read_transform};
use super::source::read_source;
use super::words::{Words, mismatch};
use crate::bitmap;
use crate::java::{self, Callbacks};
use crate::receiver::{Layout, Listener, Receiver, Role, ViewTraits};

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
    let request = Reader { words, manager, id: receiver.id, receiver: Arc::downgrade(receiver) }
        .part(&mut traits)?;
    Ok((request, traits))
}

/// `id` is that of a submission, or zero for a preload.
pub(crate) fn read_unbound(
    words: &mut Words,
    manager: &RequestManager,
    id: i64,
) -> Result<Request, Error> {
    Reader { words, manager, id, receiver: Weak::new() }.part(&mut ViewTraits::default())
}

/// Reads one request, with the thumbnails and error requests inside it.
struct Reader<'a> {
    words: &'a mut Words,
    manager: &'a RequestManager,
    /// Java's number for whatever hears of progress.
    id: i64,
    receiver: Weak<Receiver>,
}

impl Reader<'_> {
    /// Only the main part may change `traits`.
    fn part(&mut self, traits: &mut ViewTraits) -> Result<Request, Error> {
        bitmap::serve_java();
        let part = self.words.value()?;
        let (source, model) = read_source(self.words)?;
        let mut request = self.manager.load(source).pixel_format(PixelFormat::PremultipliedRgba8);
        if let Some(model) = model {
            request = request.listener(model);
        }
        let mut own_transform = None;
        let mut own_downsample = None;
        loop {
            request = match self.words.word()?.as_str() {
                "end" => {
                    let covers = traits.needs_cover(own_transform.as_ref());
                    let downsample = own_downsample.or(covers.then_some(Downsample::CenterOutside));
                    return Ok(downsample.into_iter().fold(request, Request::downsample));
                }
                "downsample" => {
                    own_downsample = Some(read_downsample(self.words)?);
                    request
                }
                "progress" => request.on_progress(tell_progress(self.id, part)),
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
                    let transform = read_transform(self.words)?;
                    traits.crops =
                        matches!(transform, Some(Transform::CenterCrop | Transform::CircleCrop));
                    request.transforms(own_transform.insert(transform).clone())
                }
                "then" => read_transform(self.words)?.into_iter().fold(request, Request::then),
                "hardware" => request.then(bitmap::hardware_marker()),
                other => read_option(self.words, request, other)?,
            };
        }
    }
}

fn tell_progress(id: i64, part: u8) -> impl Fn(Progress) + Send + Sync {
    const UNKNOWN: i64 = -1;
    move |progress| {
        let received = progress.received.cast_signed();
        let total = progress.total.map_or(UNKNOWN, u64::cast_signed);
        java::call(|env| Callbacks::tell_progress(env, id, part.into(), received, total));
    }
}
