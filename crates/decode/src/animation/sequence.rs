//! A [`FrameSource`] for any format that can paint its frames in order.

use std::sync::Arc;
use std::time::Duration;

use alight_core::{
    Buffer, DecodeRequest, Decoded, DecodedFrame, Error, FrameReader, FrameSource, Layout, Plays,
    Size,
};

use super::canvas::Canvas;
use crate::metadata::Metadata;

/// Reads one format's frames from the request's bytes. It keeps its place and no pixels.
pub(crate) trait Painter: Send + Sized + 'static {
    fn open(request: &DecodeRequest) -> Result<Self, Error>;

    /// Draws the next frame and gives its delay.
    fn paint(&mut self, canvas: &mut Canvas, request: &DecodeRequest) -> Result<Duration, Error>;
}

/// What a scan of the container found.
#[derive(Clone)]
pub(crate) struct FrameSequence {
    pub(crate) size: Size,
    pub(crate) frames: u32,
    pub(crate) plays: Plays,
    pub(crate) metadata: Metadata,
}

impl FrameSequence {
    /// The first frame, with the means to play the others.
    pub(crate) fn decode<P: Painter>(self, request: &DecodeRequest) -> Result<Decoded, Error> {
        request.limits().check_size(self.size)?;
        let moves = self.frames > 1 && !request.options().still;
        // An animation that could not play is refused now, not at its second frame.
        request.reserve(if moves { self.playing_bytes() } else { self.size.area() * 4 })?;
        let mut canvas = Canvas::new(request, self.size);
        if self.frames > 0 {
            P::open(request)?.paint(&mut canvas, request)?;
        }
        let mut decoded = self.picture(std::mem::take(&mut canvas.pixels), &canvas);
        if moves {
            decoded.frames = Some(Arc::new(Source { sequence: self, open: P::open }));
        }
        Ok(decoded)
    }

    /// The canvas, the part of it that is to be restored, and the copy for the renderer.
    fn playing_bytes(&self) -> u64 {
        self.size.area().saturating_mul(4 * 3)
    }

    fn picture(&self, pixels: Buffer, canvas: &Canvas) -> Decoded {
        let mut decoded = self.metadata.attach(Decoded::new(self.size, Layout::Rgba, pixels));
        decoded.icc_profile = canvas.icc_profile.clone().or(decoded.icc_profile);
        decoded.is_incomplete = canvas.is_incomplete;
        decoded
    }
}

struct Source<P> {
    sequence: FrameSequence,
    open: fn(&DecodeRequest) -> Result<P, Error>,
}

impl<P: Painter> FrameSource for Source<P> {
    fn plays(&self) -> Plays {
        self.sequence.plays
    }

    fn open(&self, request: &DecodeRequest) -> Result<Box<dyn FrameReader>, Error> {
        let (sequence, painter) = (self.sequence.clone(), (self.open)(request)?);
        Ok(Box::new(Reader { sequence, painter, canvas: None, painted: 0 }))
    }
}

struct Reader<P> {
    sequence: FrameSequence,
    painter: P,
    canvas: Option<Canvas>,
    painted: u32,
}

impl<P: Painter> FrameReader for Reader<P> {
    fn next_frame(&mut self, request: &DecodeRequest) -> Result<Option<DecodedFrame>, Error> {
        if self.painted == self.sequence.frames {
            return Ok(None);
        }
        request.reserve(self.sequence.playing_bytes())?;
        let canvas = self.canvas.get_or_insert_with(|| Canvas::new(request, self.sequence.size));
        let delay = self.painter.paint(canvas, request)?;
        self.painted += 1;
        let mut copy = request.buffer(canvas.pixels.len());
        copy.copy_from_slice(&canvas.pixels);
        Ok(Some(DecodedFrame::new(self.sequence.picture(copy, canvas), delay)))
    }
}
