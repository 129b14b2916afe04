//! Decoding the frame that is due, on a decoding thread.

use std::time::Duration;

use crate::error::Error;
use crate::image::{Animation, FrameCursor, Image};

/// At most this many frames are dropped in a row, so that a slow decoder still shows some.
const MOST_DROPPED: u32 = 16;

/// Asks for the frame at `index` or, if that is already over, the first that is not.
pub(crate) struct FrameOrder {
    pub(super) animation: Animation,
    /// Missing at first, and after its canvas has been given back.
    pub(super) cursor: Option<Box<dyn FrameCursor>>,
    pub(super) index: u32,
    /// How long ago that frame should have begun.
    pub(super) late_by: Duration,
}

/// What came of a [`FrameOrder`].
pub(crate) struct FrameOutcome {
    /// The playback takes it back, if it still wants it.
    pub(super) cursor: Option<Box<dyn FrameCursor>>,
    /// `None` at the end of the loop.
    pub(super) frame: Result<Option<TimedFrame>, Error>,
}

/// A rendered frame, and its place on the file's clock.
#[derive(Clone)]
pub(super) struct TimedFrame {
    pub(super) image: Image,
    pub(super) index: u32,
    /// The delays of the frames that were dropped to get to it.
    pub(super) dropped: Duration,
    pub(super) delay: Duration,
}

impl FrameOrder {
    /// Runs the user's decoder and transformations.
    pub(crate) fn run(self) -> FrameOutcome {
        let usable = self.cursor.filter(|cursor| cursor.position() <= self.index);
        let mut cursor = usable.unwrap_or_else(|| self.animation.open());
        let frame = due_frame(&mut *cursor, self.index, self.late_by);
        if let Err(error) = &frame {
            tracing::warn!(%error, "an animation ends at a frame that does not decode");
        }
        FrameOutcome { cursor: Some(cursor), frame }
    }
}

fn due_frame(
    cursor: &mut dyn FrameCursor,
    index: u32,
    late_by: Duration,
) -> Result<Option<TimedFrame>, Error> {
    // A new cursor first paints its canvas up to where the playback stands.
    while cursor.position() < index {
        if cursor.advance()?.is_none() {
            return Ok(None);
        }
    }
    let Some(mut delay) = cursor.advance()? else { return Ok(None) };
    let mut dropped = Duration::ZERO;
    // The last frame of a loop is never dropped, since the animation may rest on it.
    while dropped.saturating_add(delay) <= late_by
        && cursor.position() - index <= MOST_DROPPED
        && let Some(next_delay) = cursor.advance()?
    {
        dropped += std::mem::replace(&mut delay, next_delay);
    }
    Ok(Some(TimedFrame { index: cursor.position() - 1, image: cursor.render()?, dropped, delay }))
}
