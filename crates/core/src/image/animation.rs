//! The frames that follow an image's first.

use std::fmt;
use std::num::NonZeroU32;
use std::sync::Arc;
use std::time::Duration;

use super::Image;
use crate::error::Error;

/// How often an animation plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Plays {
    /// It loops until it is cleared.
    Forever,
    /// It plays this many times and rests on its last frame.
    Times(NonZeroU32),
}

impl Plays {
    /// One play, with no repeat.
    pub const ONCE: Self = Self::Times(NonZeroU32::MIN);

    /// `count` plays in all. Zero means for ever, as it does in picture files.
    pub const fn from_count(count: u32) -> Self {
        match NonZeroU32::new(count) {
            Some(count) => Self::Times(count),
            None => Self::Forever,
        }
    }

    /// The number of plays, or `None` for an endless loop.
    pub const fn count(self) -> Option<u32> {
        match self {
            Self::Forever => None,
            Self::Times(count) => Some(count.get()),
        }
    }
}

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

/// Encoded frames and the means to decode them.
pub(crate) trait Playable: Send + Sync {
    fn plays(&self) -> Plays;
    fn encoded_bytes(&self) -> usize;
    /// Does no work until the first frame is asked for.
    fn open(self: Arc<Self>) -> Playhead;
}

/// The moving form of an [`Image`]. It keeps the encoded bytes and no decoded frame.
///
/// A bound target is sent the frames on time. Use this type to play an awaited image yourself.
#[derive(Clone)]
pub struct Animation(pub(crate) Arc<dyn Playable>);

impl Animation {
    /// How often the file says to play it.
    pub fn plays(&self) -> Plays {
        self.0.plays()
    }

    /// One loop, from the first frame. Each step decodes on the calling thread.
    pub fn frames(&self) -> Frames {
        Frames(self.0.clone().open())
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
