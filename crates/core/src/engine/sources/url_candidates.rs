//! The URLs and headers by which loads ask for one source, when a cache key makes them share it.

use std::sync::Arc;

use crate::engine::load::Load;

/// Bounds both the memory of a source that waits for long, and its tries.
const MOST_CANDIDATES: usize = 8;

/// One load for each different URL or token. The newest is tried first, as its signature is the
/// likeliest to work. Loads that leave are handed back, to be dropped outside the lock.
#[derive(Default)]
pub(super) struct UrlCandidates {
    /// Oldest first.
    loads: Vec<Arc<Load>>,
}

impl UrlCandidates {
    pub(super) fn newest(&self) -> Option<&Arc<Load>> {
        self.loads.last()
    }

    pub(super) fn offer(&mut self, load: &Arc<Load>) -> Option<Arc<Load>> {
        let displaced = self.remove(load);
        self.loads.push(load.clone());
        displaced.or_else(|| (self.loads.len() > MOST_CANDIDATES).then(|| self.loads.remove(0)))
    }

    /// Whether there is one left to try after `refused`.
    pub(super) fn has_other_than(&self, refused: &Load) -> bool {
        self.loads.iter().any(|load| !load.asks_like(refused))
    }

    pub(super) fn remove(&mut self, like: &Load) -> Option<Arc<Load>> {
        let index = self.loads.iter().position(|load| load.asks_like(like))?;
        Some(self.loads.remove(index))
    }

    pub(super) fn take_all(&mut self) -> Vec<Arc<Load>> {
        std::mem::take(&mut self.loads)
    }
}
