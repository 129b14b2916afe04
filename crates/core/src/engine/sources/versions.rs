//! The versions that pictures in memory show.

use std::collections::BTreeMap;
use std::sync::{Arc, Weak};

use super::keys_of;
use crate::cache::{CacheKey, Digest};
use crate::version::KnownVersion;

/// Finds a source's version for as long as any picture of it is alive. That is how a load at one
/// size renews or retires the pictures at all others, long after their own loads have ended.
#[derive(Default)]
pub(super) struct Versions {
    table: BTreeMap<CacheKey, Weak<KnownVersion>>,
    /// The size at which the dead entries are next swept out.
    sweep_at: usize,
}

impl Versions {
    pub(super) fn get(&self, source: CacheKey) -> Option<Arc<KnownVersion>> {
        self.table.get(&source)?.upgrade().filter(|version| !version.is_retired())
    }

    pub(super) fn insert(&mut self, source: CacheKey, version: &Arc<KnownVersion>) {
        self.table.insert(source, Arc::downgrade(version));
        if self.table.len() >= self.sweep_at {
            self.table.retain(|_, version| version.strong_count() > 0);
            // Doubling keeps the cost of all sweeps proportional to the insertions.
            self.sweep_at = 2 * self.table.len() + 64;
        }
    }

    /// Retires the versions of a URL or file, for every account and signature.
    pub(super) fn retire_all(&self, source: Digest) {
        let alive = self.table.range(keys_of(source)).filter_map(|(_, version)| version.upgrade());
        alive.for_each(|version| version.retire());
    }
}
