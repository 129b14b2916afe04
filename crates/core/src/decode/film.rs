//! An animation's encoded frames, and how to render them.

use std::sync::Arc;
use std::time::Duration;

use super::pipeline::render;
use super::{DecodeRequest, FrameReader, FrameSource, Renderer};
use crate::error::{Error, contain};
use crate::image::{Image, Playable, Plays, TimedImages};

/// An animation, with the request that says how its frames should look.
pub(super) struct Film {
    source: Arc<dyn FrameSource>,
    plays: Plays,
    renderer: Arc<dyn Renderer>,
    request: DecodeRequest,
}

impl Film {
    pub(super) fn new(
        source: Arc<dyn FrameSource>,
        renderer: Arc<dyn Renderer>,
        request: &DecodeRequest,
    ) -> Result<Self, Error> {
        let plays = contain("a decoder", || Ok(source.plays()))?;
        Ok(Self { source, plays, renderer, request: request.renewed() })
    }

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
