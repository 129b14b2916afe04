//! The URLs and headers by which loads ask for one source, when a cache key makes them share it.

use std::sync::Arc;

use crate::engine::plan::Load;

/// Bounds both the memory of a source that waits for long, and its tries.
const MOST_SPARES: usize = 7;

/// Holds one load for each way. The newest is tried first, as its signature or token is the
/// likeliest to work. Loads that leave are handed back, to be dropped outside the lock.
pub(super) struct Ways {
    next: Arc<Load>,
    /// Oldest first.
    spares: Vec<Arc<Load>>,
}

impl Ways {
    pub(super) fn new(load: Arc<Load>) -> Self {
        Self { next: load, spares: Vec::new() }
    }

    pub(super) fn next(&self) -> &Arc<Load> {
        &self.next
    }

    pub(super) fn offer(&mut self, load: &Arc<Load>) -> Option<Arc<Load>> {
        if load.route.is_none() || load.asks_like(&self.next) {
            return None;
        }
        self.spares.push(std::mem::replace(&mut self.next, load.clone()));
        self.take_spare(load)
            .or_else(|| (self.spares.len() > MOST_SPARES).then(|| self.spares.remove(0)))
    }

    /// Gives up the way of `refused`, unless it is the last.
    pub(super) fn give_up(&mut self, refused: &Load) -> Option<Arc<Load>> {
        if !self.next.asks_like(refused) {
            return self.take_spare(refused);
        }
        self.spares.pop().map(|spare| std::mem::replace(&mut self.next, spare))
    }

    fn take_spare(&mut self, like: &Load) -> Option<Arc<Load>> {
        let index = self.spares.iter().position(|spare| spare.asks_like(like))?;
        Some(self.spares.remove(index))
    }
}
