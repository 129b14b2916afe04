//! Bytes that were received but not used, kept so that they need not be fetched again.

use std::sync::Arc;

use lru::LruCache;

use crate::cache::{CacheKey, Digest};
use crate::engine::plan::Original;
use crate::fetch::Partial;

pub(super) enum Received {
    Partial(Partial),
    /// A download that ended just before its last job did.
    Whole(Arc<Original>),
}

impl Received {
    fn len(&self) -> usize {
        match self {
            Self::Partial(partial) => partial.bytes.len(),
            Self::Whole(original) => original.bytes.len(),
        }
    }
}

/// Methods that evict return what they evicted, to be dropped outside the lock.
pub(super) struct Kept {
    entries: LruCache<CacheKey, Received>,
    bytes: usize,
    budget: usize,
}

impl Kept {
    pub(super) fn new(budget: usize) -> Self {
        Self { entries: LruCache::unbounded(), bytes: 0, budget }
    }

    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    pub(super) fn keep_partial(&mut self, key: CacheKey, partial: Partial) -> Vec<Received> {
        self.keep(key, Received::Partial(partial))
    }

    pub(super) fn keep_whole(&mut self, key: CacheKey, original: Arc<Original>) -> Vec<Received> {
        self.keep(key, Received::Whole(original))
    }

    pub(super) fn take_partial(&mut self, key: CacheKey) -> Option<Partial> {
        let Received::Partial(partial) = self.entries.peek(&key)? else { return None };
        let partial = partial.clone();
        self.remove(key).and(Some(partial))
    }

    pub(super) fn take_whole(&mut self, key: CacheKey) -> Option<Arc<Original>> {
        let Received::Whole(original) = self.entries.peek(&key)? else { return None };
        let original = original.clone();
        self.remove(key).and(Some(original))
    }

    pub(super) fn remove_source(&mut self, source: Digest) -> Vec<Received> {
        let keys: Vec<_> =
            self.entries.iter().map(|(key, _)| *key).filter(|key| key.source() == source).collect();
        keys.into_iter().filter_map(|key| self.remove(key)).collect()
    }

    pub(super) fn trim_to(&mut self, bytes: usize) -> Vec<Received> {
        let mut evicted = Vec::new();
        while self.bytes > bytes
            && let Some((_, received)) = self.entries.pop_lru()
        {
            self.bytes -= received.len();
            evicted.push(received);
        }
        evicted
    }

    fn keep(&mut self, key: CacheKey, received: Received) -> Vec<Received> {
        // An empty body costs nothing and so would never be evicted.
        if !(1..=self.budget).contains(&received.len()) {
            return vec![received];
        }
        let replaced = self.remove(key);
        self.bytes += received.len();
        self.entries.put(key, received);
        self.trim_to(self.budget).into_iter().chain(replaced).collect()
    }

    fn remove(&mut self, key: CacheKey) -> Option<Received> {
        self.entries.pop(&key).inspect(|received| self.bytes -= received.len())
    }
}
