//! Bytes that were received but not used, kept so that they need not be fetched again.

use std::collections::BTreeSet;
use std::sync::Arc;

use lru::LruCache;

use super::{Original, keys_of};
use crate::cache::{CacheKey, Digest};
use crate::fetch::Partial;

/// Tiny downloads would otherwise take more in bookkeeping than the budget counts.
const MOST_ENTRIES: usize = 4096;

/// What is left of one download.
pub(super) enum Unused {
    /// It was interrupted, and can be resumed.
    Partial(Partial),
    /// It ended just before its last job did.
    Whole(Arc<Original>),
}

impl Unused {
    fn memory_bytes(&self) -> usize {
        match self {
            Self::Partial(partial) => partial.bytes.capacity(),
            Self::Whole(original) => original.content.bytes.capacity(),
        }
    }
}

/// At most one for each source, within a budget. What is evicted is handed back, to be dropped
/// outside the lock.
pub(super) struct UnusedDownloads {
    entries: LruCache<CacheKey, Unused>,
    /// The same keys in order, so that those of one URL are side by side.
    keys: BTreeSet<CacheKey>,
    bytes: usize,
    budget: usize,
}

impl UnusedDownloads {
    pub(super) fn new(budget: usize) -> Self {
        Self { entries: LruCache::unbounded(), keys: BTreeSet::new(), bytes: 0, budget }
    }

    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    pub(super) fn keep(&mut self, key: CacheKey, download: Unused) -> Vec<Unused> {
        if download.memory_bytes() > self.budget {
            return vec![download];
        }
        let mut evicted = Vec::from_iter(self.remove(key));
        self.bytes += download.memory_bytes();
        self.keys.insert(key);
        self.entries.put(key, download);
        while (self.bytes > self.budget || self.entries.len() > MOST_ENTRIES)
            && let Some((&oldest, _)) = self.entries.peek_lru()
        {
            evicted.extend(self.remove(oldest));
        }
        evicted
    }

    pub(super) fn take_partial(&mut self, key: CacheKey) -> Option<Partial> {
        let Unused::Partial(partial) = self.entries.peek(&key)? else { return None };
        let partial = partial.clone();
        self.remove(key).and(Some(partial))
    }

    pub(super) fn take_whole(&mut self, key: CacheKey) -> Option<Arc<Original>> {
        let Unused::Whole(original) = self.entries.peek(&key)? else { return None };
        let original = original.clone();
        self.remove(key).and(Some(original))
    }

    pub(super) fn remove_source(&mut self, source: Digest) -> Vec<Unused> {
        let keys: Vec<_> = self.keys.range(keys_of(source)).copied().collect();
        keys.into_iter().filter_map(|key| self.remove(key)).collect()
    }

    pub(super) fn remove_all(&mut self) -> Vec<Unused> {
        let keys = self.keys.clone();
        keys.into_iter().filter_map(|key| self.remove(key)).collect()
    }

    fn remove(&mut self, key: CacheKey) -> Option<Unused> {
        self.keys.remove(&key);
        self.entries.pop(&key).inspect(|download| self.bytes -= download.memory_bytes())
    }
}
