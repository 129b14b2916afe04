//! The frames that follow an image's first.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::handle::{Image, Playable};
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

pub(crate) type Playhead = Box<dyn Iterator<Item = Result<Frame, Error>> + Send>;

/// The moving form of an [`Image`]. It keeps the encoded bytes and no decoded frame.
///
/// A bound target is sent the frames on time. Use this type to play an awaited image yourself.
#[derive(Clone)]
pub struct Animation(Arc<dyn Playable>);

impl Image {
    /// The frames, if the picture moves and the request did not ask for a still.
    pub fn animation(&self) -> Option<Animation> {
        self.playable.clone().map(Animation)
    }
}

impl Animation {
    /// How often the file says to play it.
    pub fn plays(&self) -> Plays {
        self.0.plays()
    }

    /// One loop, from the first frame. Each step decodes on the calling thread.
    pub fn frames(&self) -> Frames {
        Frames(self.playhead())
    }

    pub(crate) fn playhead(&self) -> Playhead {
        let frames = self.0.clone().open();
        Box::new(frames.map(|frame| frame.map(|(image, delay)| Frame { image, delay })))
    }
}

impl fmt::Debug for Animation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Animation").field("plays", &self.plays()).finish_non_exhaustive()
    }
}

/// A playhead over one loop of an [`Animation`]. It ends after an error.
pub struct Frames(Playhead);

impl Iterator for Frames {
    type Item = Result<Frame, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next()
    }
}

impl fmt::Debug for Frames {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Frames").finish_non_exhaustive()
    }
}
