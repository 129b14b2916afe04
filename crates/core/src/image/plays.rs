//! How often an animation plays.

use std::num::NonZeroU32;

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
