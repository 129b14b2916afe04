//! Keeps a stale URL in memory from being rechecked more than once a minute.

use std::time::{Duration, SystemTime};

use lru::LruCache;

use super::Machine;
use crate::cache::CacheKey;
use crate::engine::plan::Load;
use crate::image::Image;
use crate::record::Version;

const INTERVAL: Duration = Duration::from_secs(60);

/// When each source was last rechecked, and the version found. Oldest first.
pub(super) struct Rechecks(LruCache<CacheKey, (SystemTime, Version)>);

impl Default for Rechecks {
    fn default() -> Self {
        Self(LruCache::unbounded())
    }
}

impl Rechecks {
    /// A local source is left out: checking it costs next to nothing.
    pub(super) fn note(&mut self, load: &Load, version: Version, now: SystemTime) {
        while self.0.peek_lru().is_some_and(|(_, (checked, _))| !is_recent(*checked, now)) {
            self.0.pop_lru();
        }
        if !load.is_local() {
            self.0.put(load.keys.original, (now, version));
        }
    }
}

fn is_recent(checked: SystemTime, now: SystemTime) -> bool {
    now.duration_since(checked).unwrap_or_else(|ahead| ahead.duration()) < INTERVAL
}

impl Machine {
    pub(super) fn needs_recheck(&self, load: &Load, stale: &Image) -> bool {
        let version = stale.record().map(|record| record.version);
        let last = self.rechecks.0.peek(&load.keys.original);
        let was_confirmed = last.is_some_and(|&(checked, found)| {
            is_recent(checked, self.now) && Some(found) == version
        });
        load.is_local() || !(load.only_from_cache || was_confirmed)
    }
}
