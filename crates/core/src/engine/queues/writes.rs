//! The queue of changes to the disk cache.

use std::collections::VecDeque;

/// First in, first out and one at a time, so that a removal cannot overtake a write.
pub(crate) struct WriteQueue<W> {
    waiting: VecDeque<(W, usize)>,
    /// The bytes of the write that is running.
    running: Option<usize>,
    bytes: usize,
}

/// How far the disk is behind. Nothing that is shown ever waits for it; entries are left out instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum WriteBacklog {
    Short,
    /// Results are not stored, since they can be made again, and preloads wait.
    Long,
    /// Nor are originals, except by `download`.
    Full,
}

/// The number of writes and their bytes at which the backlog is long. It is full at four times the
/// number or twice the bytes.
const LONG_BACKLOG: (usize, usize) = (1024, 32 << 20);

impl<W> WriteQueue<W> {
    pub(super) fn new() -> Self {
        Self { waiting: VecDeque::new(), running: None, bytes: 0 }
    }

    /// The writes that wait or run.
    pub(crate) fn len(&self) -> usize {
        self.waiting.len() + usize::from(self.running.is_some())
    }

    /// The memory that they keep alive.
    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    pub(crate) fn backlog(&self) -> WriteBacklog {
        let (count, bytes) = LONG_BACKLOG;
        if self.len() >= 4 * count || self.bytes >= 2 * bytes {
            WriteBacklog::Full
        } else if self.len() >= count || self.bytes >= bytes {
            WriteBacklog::Long
        } else {
            WriteBacklog::Short
        }
    }

    pub(crate) fn push(&mut self, write: W, bytes: usize) {
        self.bytes += bytes;
        self.waiting.push_back((write, bytes));
    }

    /// The next write, unless one is running.
    pub(crate) fn start_next(&mut self) -> Option<W> {
        if self.running.is_some() {
            return None;
        }
        let (write, bytes) = self.waiting.pop_front()?;
        self.running = Some(bytes);
        Some(write)
    }

    pub(crate) fn finish(&mut self) {
        debug_assert!(self.running.is_some(), "a write ended that had not begun");
        self.bytes -= self.running.take().unwrap_or(0);
    }
}
