//! The order within a queue.

use std::cmp::Reverse;

use crate::options::Priority;

/// Sorts the highest priority first, then the oldest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Ticket {
    pub(super) priority: Reverse<Priority>,
    pub(super) age: u64,
}
