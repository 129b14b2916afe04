//! Decoders and the renderer, put together.

use std::fmt;
use std::sync::Arc;

use super::encoded_animation::EncodedAnimation;
use super::{DecodeOptions, DecodeRequest, Decoded, Decoder, Excerpt, Layout, Needed, Renderer};
use crate::error::{Error, ErrorKind, contain};
use crate::image::{Image, PixelFormat, SourceInfo};

/// Turns bytes into an image on the calling thread, exactly as a load does. Use it to test a decoder.
#[derive(Clone)]
pub struct Pipeline {
    decoders: Vec<Arc<dyn Decoder>>,
    renderer: Arc<dyn Renderer>,
}

impl Pipeline {
    /// Decoders are asked in order.
    pub fn new(decoders: Vec<Arc<dyn Decoder>>, renderer: Arc<dyn Renderer>) -> Self {
        Self { decoders, renderer }
    }

    /// Decodes and renders.
    pub fn run(&self, request: &DecodeRequest) -> Result<Image, Error> {
        let mut decoded = contain("a decoder", || self.decode(request))?;
        let frames = decoded.frames.take().filter(|_| !request.options().still);
        let source_info = SourceInfo {
            size: decoded.orientation.apply(decoded.intrinsic_size.unwrap_or(decoded.source_size)),
            media_type: decoded.media_type.map(Into::into),
            is_incomplete: decoded.is_incomplete,
        };
        let image = render(&*self.renderer, decoded, request)?.with_source_info(source_info);
        let Some(frames) = frames else { return Ok(image) };
        Ok(image.with_animation(Arc::new(EncodedAnimation::new(
            frames,
            self.renderer.clone(),
            request,
        )?)))
    }

    /// Resizes and transforms a picture that is already decoded.
    pub(crate) fn rework(&self, image: &Image, request: &DecodeRequest) -> Result<Image, Error> {
        let (layout, pixels) = match image.pixel_format() {
            PixelFormat::PremultipliedRgba8 => (Layout::PremultipliedRgba, image.pixels().to_vec()),
            PixelFormat::Rgba8 | PixelFormat::Rgb565 => {
                (Layout::Rgba, image.straight_rgba().into_owned())
            }
        };
        let source_info = SourceInfo { size: image.size(), media_type: None, is_incomplete: false };
        let reworked =
            render(&*self.renderer, Decoded::new(image.size(), layout, pixels), request)?;
        Ok(reworked.with_source_info(source_info))
    }

    /// The size and format of a picture, if `prefix` is enough of the file to tell. Whether the file
    /// is incomplete is not known from its start.
    pub(crate) fn probe(&self, prefix: &[u8]) -> Option<SourceInfo> {
        self.ask(prefix, |decoder| {
            let size = decoder.probe(prefix).filter(|size| !size.is_empty())?;
            let media_type = decoder.media_types().first().map(|&name| name.into());
            Some(SourceInfo { size, media_type, is_incomplete: false })
        })
    }

    pub(crate) fn preview(&self, request: &DecodeRequest) -> Option<Image> {
        let decoded = self.ask(request.bytes(), |decoder| decoder.preview(request))?;
        render(&*self.renderer, decoded, request).ok()
    }

    pub(crate) fn prefix_suffices(&self, prefix: &[u8], options: &DecodeOptions) -> bool {
        self.ask(prefix, |decoder| decoder.prefix_suffices(prefix, options))
    }

    pub(crate) fn is_slow_to_verify(&self, bytes: &[u8], options: &DecodeOptions) -> bool {
        self.ask(bytes, |decoder| decoder.is_slow_to_verify(bytes, options))
    }

    /// Decodes only to see whether that fails.
    pub(crate) fn verify(&self, request: &DecodeRequest) -> Result<(), Error> {
        contain("a decoder", || self.decode(request)).map(drop)
    }

    pub(crate) fn needs(&self, excerpt: &Excerpt, options: &DecodeOptions) -> Needed {
        self.ask(excerpt.start(), |decoder| decoder.needs(excerpt, options))
    }

    pub(crate) fn refusal(&self, prefix: &[u8]) -> Option<Error> {
        self.ask(prefix, |decoder| decoder.refusal(prefix))
    }

    pub(crate) fn opens_file(&self, head: &[u8]) -> bool {
        self.ask(head, |decoder| decoder.opens_file())
    }

    /// Puts an optional question to the first decoder that handles `bytes`.
    fn ask<T: Default>(&self, bytes: &[u8], question: impl FnOnce(&dyn Decoder) -> T) -> T {
        let answer = contain("a decoder", || {
            Ok(self.decoders.iter().find(|decoder| decoder.handles(bytes)).map(|d| question(&**d)))
        });
        answer.ok().flatten().unwrap_or_default()
    }

    fn decode(&self, request: &DecodeRequest) -> Result<Decoded, Error> {
        let mut refusal = None;
        for decoder in self.decoders.iter().filter(|decoder| decoder.handles(request.bytes())) {
            match decoder.decode(request) {
                Ok(mut decoded) => {
                    decoded.media_type =
                        decoded.media_type.or(decoder.media_types().first().copied());
                    return Ok(decoded);
                }
                Err(error) if error.kind() == ErrorKind::Unsupported => {
                    refusal = refusal.or(Some(error))
                }
                Err(error) => return Err(refusal.unwrap_or(error)),
            }
        }
        Err(refusal
            .unwrap_or_else(|| Error::new(ErrorKind::NotAPicture, "no decoder knows these bytes")))
    }
}

impl fmt::Debug for Pipeline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pipeline").finish_non_exhaustive()
    }
}

pub(super) fn render(
    renderer: &dyn Renderer,
    decoded: Decoded,
    request: &DecodeRequest,
) -> Result<Image, Error> {
    request.check_cancelled()?;
    let Decoded { size, layout, .. } = decoded;
    request.limits().check_size(size)?;
    // A larger source is allowed, since it was never held whole.
    if decoded.source_size.is_empty() {
        request.limits().check_size(decoded.source_size)?;
    }
    if decoded.pixels.len() as u64 != size.area().saturating_mul(layout.bytes_per_pixel() as u64) {
        let message =
            format!("a decoder gave {} bytes for {size} {layout:?} pixels", decoded.pixels.len());
        return Err(Error::new(ErrorKind::Other, message));
    }
    contain("a transformation", || renderer.render(decoded, request))
}
