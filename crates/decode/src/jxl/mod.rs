//! JPEG XL, through the `jxl` crate.

mod colour;
mod stream;

use std::time::Duration;

use alight_core::{DecodeRequest, Decoded, Decoder, Error, Layout, Plays, Size};

use crate::animation::{Canvas, FrameSequence, Painter, Patch};
use crate::metadata::Metadata;
use crate::sniff::format::Format;
use colour::Output;
use stream::Stream;

const NAME: &str = "JPEG XL picture";

/// The codec composes layers and turns the picture upright itself.
pub(crate) struct JxlDecoder;

impl Decoder for JxlDecoder {
    fn handles(&self, bytes: &[u8]) -> bool {
        Format::of(bytes) == Some(Format::Jxl)
    }

    fn media_types(&self) -> &'static [&'static str] {
        &["image/jxl"]
    }

    fn probe(&self, prefix: &[u8]) -> Option<Size> {
        Some(Stream::survey(prefix, &Default::default()).ok()?.size)
    }

    fn decode(&self, request: &DecodeRequest) -> Result<Decoded, Error> {
        let mut survey = Stream::survey(request.bytes(), request.limits())?;
        let size = survey.size;
        request.limits().check_size(size)?;
        let plays = survey.info.animation.as_ref().map(|animation| animation.num_loops);
        let mut painter = JxlPainter::open(request)?;
        // A canvas cannot hold inks, so such an animation is a still.
        if let Some(plays) = plays.filter(|_| painter.output.layout != Layout::Cmyk) {
            let frames = survey.count_frames(request)?;
            let metadata = Metadata::default();
            return FrameSequence { size, frames, plays: Plays::from_count(plays), metadata }
                .decode::<JxlPainter>(request);
        }
        Ok(painter.next_frame(request)?.0)
    }
}

/// Every frame replaces the whole canvas.
struct JxlPainter {
    stream: Stream,
    output: Output,
}

impl JxlPainter {
    fn next_frame(&mut self, request: &DecodeRequest) -> Result<(Decoded, Duration), Error> {
        let size = self.stream.size;
        let bytes_per_pixel = self.output.bytes_per_pixel();
        request.reserve(self.stream.working_bytes(bytes_per_pixel))?;
        let mut pixels = request.buffer(size.area() as usize * bytes_per_pixel);
        let delay = self.stream.read_frame(&mut pixels, request)?;
        Ok((self.output.finish(size, pixels, request)?, delay))
    }
}

impl Painter for JxlPainter {
    fn open(request: &DecodeRequest) -> Result<Self, Error> {
        let mut stream = Stream::open(request.bytes(), request.limits())?;
        let output = Output::choose(&mut stream)?;
        Ok(Self { stream, output })
    }

    fn paint(&mut self, canvas: &mut Canvas, request: &DecodeRequest) -> Result<Duration, Error> {
        let (frame, delay) = self.next_frame(request)?;
        canvas.begin(Patch { size: frame.size, ..Patch::default() });
        canvas.draw_all(&frame.pixels, frame.layout.bytes_per_pixel());
        canvas.icc_profile = frame.icc_profile;
        Ok(delay)
    }
}
