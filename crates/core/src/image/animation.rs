//! The frames that follow an image's first.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::handle::Image;
use super::plays::Plays;
use crate::error::Error;

/// One frame of an animation, resized and transformed as the request asked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Frame {
    /// The whole picture at this moment.
    pub image: Image,
    /// How long it shows.
    pub delay: Duration,
}

/// Encoded frames and the means to decode them.
pub(crate) trait Playable: Send + Sync {
    fn plays(&self) -> Plays;
    /// The memory that the encoded frames take.
    fn encoded_bytes(&self) -> usize;
    /// Does no work until the first frame is asked for.
    fn open(self: Arc<Self>) -> Box<dyn FrameCursor>;
}

/// A position in one loop of an animation, and the canvas that its frames so far have painted.
/// Frames build on each other, so each has to be decoded, but only those that show are rendered.
pub(crate) trait FrameCursor: Send {
    /// Decodes the next frame and gives its delay. `None` at the end of the loop, and after an error.
    fn advance(&mut self) -> Result<Option<Duration>, Error>;
    /// Resizes and transforms the frame that `advance` decoded last. It can be called once for each.
    fn render(&mut self) -> Result<Image, Error>;
    /// The number of frames decoded so far.
    fn position(&self) -> u32;
    /// The memory of its canvas.
    fn canvas_bytes(&self) -> usize;
}

/// The moving form of an [`Image`]. It keeps the encoded bytes and no decoded frame.
///
/// A bound target is sent the frames on time. Use this type to play an awaited image yourself.
#[derive(Clone)]
pub struct Animation(Arc<dyn Playable>);

impl Image {
    /// The frames, if the picture moves and the request did not ask for a still.
    pub fn animation(&self) -> Option<Animation> {
        self.playable().cloned().map(Animation)
    }
}

impl Animation {
    /// How often the file says to play it.
    pub fn plays(&self) -> Plays {
        self.0.plays()
    }

    /// One loop, from the first frame. Each step decodes on the calling thread.
    pub fn frames(&self) -> Frames {
        Frames(Some(self.open()))
    }

    pub(crate) fn open(&self) -> Box<dyn FrameCursor> {
        self.0.clone().open()
    }
}

impl fmt::Debug for Animation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Animation").field("plays", &self.plays()).finish_non_exhaustive()
    }
}

/// A playhead over one loop of an [`Animation`]. It ends after an error.
pub struct Frames(Option<Box<dyn FrameCursor>>);

impl Iterator for Frames {
    type Item = Result<Frame, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut cursor = self.0.take()?;
        let delay = cursor.advance().transpose()?;
        let frame = delay.and_then(|delay| Ok(Frame { image: cursor.render()?, delay }));
        self.0 = frame.is_ok().then_some(cursor);
        Some(frame)
    }
}

impl fmt::Debug for Frames {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Frames").finish_non_exhaustive()
    }
}
