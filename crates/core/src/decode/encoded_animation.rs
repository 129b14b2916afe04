//! An animation's encoded frames, and how to render them.

use std::sync::Arc;
use std::time::Duration;

use super::pipeline::render;
use super::{DecodeRequest, Decoded, FrameReader, FrameSource, Renderer};
use crate::error::{Error, ErrorKind, contain};
use crate::image::{FrameCursor, Image, Playable, Plays};

/// An animation, with the request that says how its frames should look.
pub(super) struct EncodedAnimation {
    source: Arc<dyn FrameSource>,
    plays: Plays,
    renderer: Arc<dyn Renderer>,
    request: DecodeRequest,
}

impl EncodedAnimation {
    pub(super) fn new(
        source: Arc<dyn FrameSource>,
        renderer: Arc<dyn Renderer>,
        request: &DecodeRequest,
    ) -> Result<Self, Error> {
        let plays = contain("a decoder", || Ok(source.plays()))?;
        Ok(Self { source, plays, renderer, request: request.renewed() })
    }
}

impl Playable for EncodedAnimation {
    fn plays(&self) -> Plays {
        self.plays
    }

    fn encoded_bytes(&self) -> usize {
        self.request.bytes().capacity()
    }

    fn open(self: Arc<Self>) -> Box<dyn FrameCursor> {
        let reader = Reader::Unopened;
        Box::new(Cursor { animation: self, reader, unrendered: None, position: 0, canvas_bytes: 0 })
    }
}

/// One pass through the frames.
struct Cursor {
    animation: Arc<EncodedAnimation>,
    reader: Reader,
    /// The frame decoded last, until it is rendered or passed over.
    unrendered: Option<Decoded>,
    position: u32,
    canvas_bytes: usize,
}

enum Reader {
    Unopened,
    Open(Box<dyn FrameReader>),
    /// The loop is over, or a frame did not decode. The canvas is freed.
    Ended,
}

impl FrameCursor for Cursor {
    fn advance(&mut self) -> Result<Option<Duration>, Error> {
        let request = self.animation.request.renewed();
        self.canvas_bytes = 0;
        let mut reader = match std::mem::replace(&mut self.reader, Reader::Ended) {
            Reader::Unopened => contain("a decoder", || self.animation.source.open(&request))?,
            Reader::Open(reader) => reader,
            Reader::Ended => return Ok(None),
        };
        let Some(frame) = contain("a decoder", || reader.next_frame(&request))? else {
            return Ok(None);
        };
        self.reader = Reader::Open(reader);
        self.position += 1;
        // Each frame is a copy of the canvas.
        self.canvas_bytes = frame.picture.pixels.capacity();
        self.unrendered = Some(frame.picture);
        // Files made for browsers count on this.
        let is_too_short = frame.delay <= Duration::from_millis(10);
        Ok(Some(if is_too_short { Duration::from_millis(100) } else { frame.delay }))
    }

    fn render(&mut self) -> Result<Image, Error> {
        let no_frame = || Error::new(ErrorKind::Other, "the animation has no frame to show");
        let picture = self.unrendered.take().ok_or_else(no_frame)?;
        render(&*self.animation.renderer, picture, &self.animation.request.renewed())
    }

    fn position(&self) -> u32 {
        self.position
    }

    fn canvas_bytes(&self) -> usize {
        self.canvas_bytes
    }
}
