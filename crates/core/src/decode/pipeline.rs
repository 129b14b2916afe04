//! Decoders and the renderer, put together.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::{
    DecodeOptions, DecodeRequest, Decoded, Decoder, FrameReader, FrameSource, Layout, Renderer,
};
use crate::error::{Error, ErrorKind, contain};
use crate::image::{Image, PixelFormat, Playable, Plays, TimedImages};
use crate::size::Size;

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
        self.run_measured(request).map(|(image, _)| image)
    }

    /// Also gives the picture's own size.
    pub(crate) fn run_measured(&self, request: &DecodeRequest) -> Result<(Image, Size), Error> {
        let mut decoded = contain("a decoder", || self.decode(request))?;
        let (frames, source_size) = (decoded.frames.take(), decoded.source_size);
        let mut image = render(&*self.renderer, decoded, request)?;
        if let Some(source) = frames.filter(|_| !request.options().still) {
            let plays = contain("a decoder", || Ok(source.plays()))?;
            let (renderer, request) = (self.renderer.clone(), request.renewed());
            image = image.with_animation(Arc::new(Film { source, plays, renderer, request }));
        }
        Ok((image, source_size))
    }

    /// Resizes and transforms a picture that is already decoded.
    pub(crate) fn rework(&self, image: &Image, request: &DecodeRequest) -> Result<Image, Error> {
        let format = image.pixel_format();
        let (layout, pixels) = match format {
            PixelFormat::Rgba8 => (Layout::Rgba, image.pixels().to_vec()),
            PixelFormat::PremultipliedRgba8 => (Layout::PremultipliedRgba, image.pixels().to_vec()),
            PixelFormat::Rgb565 => {
                let pixels = image.pixels().chunks(format.bytes_per_pixel());
                (Layout::Rgba, pixels.flat_map(|pixel| format.to_straight_rgba(pixel)).collect())
            }
        };
        render(&*self.renderer, Decoded::new(image.size(), layout, pixels), request)
    }

    pub(crate) fn preview(&self, request: &DecodeRequest) -> Option<Image> {
        let decoded = self.ask(request.bytes(), |decoder| decoder.preview(request))?;
        render(&*self.renderer, decoded, request).ok()
    }

    pub(crate) fn prefix_suffices(&self, prefix: &[u8], options: &DecodeOptions) -> bool {
        self.ask(prefix, |decoder| decoder.prefix_suffices(prefix, options))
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
                Ok(decoded) => return Ok(decoded),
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

fn render(
    renderer: &dyn Renderer,
    decoded: Decoded,
    request: &DecodeRequest,
) -> Result<Image, Error> {
    request.check_cancelled()?;
    let Decoded { size, layout, .. } = decoded;
    request.limits().check_size(size)?;
    request.limits().check_size(decoded.source_size)?;
    if decoded.pixels.len() as u64 != size.area().saturating_mul(layout.bytes_per_pixel() as u64) {
        let message =
            format!("a decoder gave {} bytes for {size} {layout:?} pixels", decoded.pixels.len());
        return Err(Error::new(ErrorKind::Other, message));
    }
    contain("a transformation", || renderer.render(decoded, request))
}

/// An animation, with the request that says how its frames should look.
struct Film {
    source: Arc<dyn FrameSource>,
    plays: Plays,
    renderer: Arc<dyn Renderer>,
    request: DecodeRequest,
}

impl Film {
    fn next_frame(
        &self,
        reader: &mut Option<Box<dyn FrameReader>>,
    ) -> Result<Option<(Image, Duration)>, Error> {
        let request = self.request.renewed();
        let frame = contain("a decoder", || match reader {
            Some(reader) => reader.next_frame(&request),
            None => reader.insert(self.source.open(&request)?).next_frame(&request),
        })?;
        let Some(frame) = frame else { return Ok(None) };
        // Files made for browsers count on this.
        let too_short = frame.delay <= Duration::from_millis(10);
        let delay = if too_short { Duration::from_millis(100) } else { frame.delay };
        Ok(Some((render(&*self.renderer, frame.picture, &request)?, delay)))
    }
}

impl Playable for Film {
    fn plays(&self) -> Plays {
        self.plays
    }

    fn encoded_bytes(&self) -> usize {
        self.request.bytes().len()
    }

    fn open(self: Arc<Self>) -> TimedImages {
        let (mut reader, mut ended) = (None, false);
        Box::new(std::iter::from_fn(move || {
            let next = if ended { None } else { self.next_frame(&mut reader).transpose() };
            ended = !matches!(next, Some(Ok(_)));
            next
        }))
    }
}
