//! How urgent a task is, and how much of a resource that lets it take.

use std::cmp::Reverse;

use super::TaskId;
use crate::options::Priority;

/// A [`Priority`], with one more step at the bottom for what nobody is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    Preload,
    Low,
    Normal,
    High,
    Immediate,
}

impl Rank {
    /// Lowest first, so that a rank is its own index.
    pub(crate) const ALL: [Self; 5] =
        [Self::Preload, Self::Low, Self::Normal, Self::High, Self::Immediate];

    pub(crate) fn of(priority: Priority, only_fills_caches: bool) -> Self {
        match priority {
            Priority::Low if only_fills_caches => Self::Preload,
            Priority::Low => Self::Low,
            Priority::Normal => Self::Normal,
            Priority::High => Self::High,
            Priority::Immediate => Self::Immediate,
        }
    }

    /// Whether it gives way to the screen: a preload, or whatever the caller has made `Low`.
    pub(crate) fn is_background(self) -> bool {
        self <= Self::Low
    }

    /// A task of this rank starts only while fewer than this many of `limit` are running. Background
    /// work leaves the last ones free, unless there is only one.
    pub(super) fn share_of(self, limit: usize) -> usize {
        /// More preloads than this only take bandwidth from what is shown.
        const MOST_PRELOADS: usize = 16;
        match self {
            Self::Preload => (limit - limit.div_ceil(3)).clamp(1, MOST_PRELOADS),
            Self::Low => (limit - 1).max(1),
            Self::Normal | Self::High | Self::Immediate => limit,
        }
    }
}

/// A task's position in its queue. It sorts the highest rank first, then the oldest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Ticket {
    rank: Reverse<Rank>,
    age: u64,
    pub(super) task: TaskId,
}

impl Ticket {
    pub(super) fn new(rank: Rank, age: u64, task: TaskId) -> Self {
        Self { rank: Reverse(rank), age, task }
    }

    pub(super) fn rank(self) -> Rank {
        self.rank.0
    }
}
