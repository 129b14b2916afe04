//! The words for transformations, and for the options that need nothing but a request.

use std::sync::Arc;

use alight_core::{
    CrossFade, DiskStrategy, Downsample, Error, PixelFormat, Plays, Priority, Request, RetryPolicy,
    Transform,
};

use super::words::{Words, mismatch};
use crate::extension::{JavaHeaderProvider, JavaTransformation};

pub(super) fn read_transform(words: &mut Words) -> Result<Option<Transform>, Error> {
    Ok(Some(match words.word()?.as_str() {
        "none" => return Ok(None),
        "center-crop" => Transform::CenterCrop,
        "fit-center" => Transform::FitCenter,
        "center-inside" => Transform::CenterInside,
        "circle-crop" => Transform::CircleCrop,
        "rounded-corners" => Transform::RoundedCorners(words.value()?),
        "rotate" => Transform::Rotate(words.value()?),
        "blur" => Transform::Blur(words.value()?),
        "custom" => {
            JavaTransformation { key: words.word()?, transformation: words.object()? }.into()
        }
        other => return Err(mismatch(other)),
    }))
}

pub(super) fn read_option(
    words: &mut Words,
    request: Request,
    name: &str,
) -> Result<Request, Error> {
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
            let fade = CrossFade::new(words.millis()?);
            let fades_out_old = words.word()? == "FADE_OUT_OLD";
            request.transition(Arc::new(if fades_out_old { fade.fade_out_old() } else { fade }))
        }
        "no-transition" => request.no_transition(),
        "preload" => request.rank_as_preload(),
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
        "frame-time" => request.frame_time(words.millis()?),
        "timeout" => request.timeout(words.millis()?),
        "cache-lifetime" => request.cache_lifetime(words.millis()?),
        "header-provider" => request.header_provider(Arc::new(JavaHeaderProvider {
            identity: words.word()?,
            provider: Arc::new(words.object()?),
        })),
        "header" => request.header((words.word()?, words.word()?)),
        other => return Err(mismatch(other)),
    })
}

pub(super) fn read_downsample(words: &mut Words) -> Result<Downsample, Error> {
    Ok(match words.word()?.as_str() {
        "CENTER_INSIDE" => Downsample::CenterInside,
        "FIT_CENTER" => Downsample::FitCenter,
        "CENTER_OUTSIDE" => Downsample::CenterOutside,
        "AT_LEAST" => Downsample::AtLeast,
        "AT_MOST" => Downsample::AtMost,
        "NONE" => Downsample::None,
        other => return Err(mismatch(other)),
    })
}
