//! What goes to disk, and what is taken off it. Nothing is stored before it has decoded.

use std::sync::Arc;

use super::Machine;
use crate::engine::plan::{Entry, JobId, Original, SourceKey, StoredResult, WriteOp};
use crate::image::{Image, Origin};
use crate::options::Output;
use crate::record::Record;
use crate::size::Size;

impl Machine {
    /// Stores what the job's strategy asks for, now that `original` has given `image`.
    pub(super) fn store(
        &mut self,
        id: JobId,
        original: &Arc<Original>,
        image: &Image,
        source_size: Size,
    ) {
        let Some(load) = self.jobs.get(&id).map(|job| job.load.clone()) else { return };
        let (key, record) = (load.source_key(), &original.record);
        let Some(source) = self.sources.get_mut(&key) else { return };
        let is_held = source.original.as_ref().is_some_and(|held| Arc::ptr_eq(held, original));
        let is_current =
            source.record.as_ref().is_some_and(|newest| newest.version == record.version);
        let was_fetched = matches!(original.origin, Origin::Remote | Origin::Local);
        let is_unstored = is_held && was_fetched && !source.history.is_queued_for_disk;
        source.history.was_decoded |= is_held;
        if !is_current {
            return;
        }
        // Only now, so that a login page which says the same does not end a good entry.
        if record.freshness.no_store {
            return self.unstore(key);
        }
        let stores_original =
            is_unstored && original.file.is_none() && load.disk.stores_original(record.local);
        let result = match image.animation() {
            _ if load.output != Output::Image || original.origin == Origin::ResourceCache => None,
            Some(_) => load
                .disk
                .stores_animation(record.local)
                .then(|| StoredResult::Animation(original.bytes.clone())),
            None => (load.disk.stores_still(record.local, source_size.area(), image.size().area()))
                .then(|| StoredResult::Still(image.unleased())),
        };
        let has_entries = stores_original || result.is_some() || source.stored.is_some();
        if stores_original {
            (source.history.is_queued_for_disk, source.original_may_be_stored) = (true, true);
            self.write(
                key,
                WriteOp::Original(Entry::original(key.key, record), original.bytes.clone()),
            );
        }
        if let Some(result) = result {
            self.write(
                key,
                WriteOp::Result(Entry::Result(load.keys.result, record.version), result),
            );
        }
        self.store_record(id, record, is_held && has_entries);
    }

    /// Brings the record on disk up to date. Only bytes that have just decoded may make it describe
    /// another original.
    pub(super) fn store_record(&mut self, id: JobId, used: &Record, has_decoded: bool) {
        let Some(key) = self.jobs.get(&id).map(|job| job.load.source_key()) else { return };
        let Some(source) = self.sources.get_mut(&key) else { return };
        let newest = source.record.clone().filter(|newest| newest.has_same_original(used));
        let Some(record) = newest.filter(|record| !record.freshness.no_store) else { return };
        let same = source.stored.as_ref().filter(|stored| stored.has_same_original(&record));
        if !same.map_or(has_decoded, |stored| record.is_news_to(stored)) {
            return;
        }
        let replaced =
            source.stored.replace(record.clone()).filter(|old| !old.has_same_original(&record));
        self.write(key, WriteOp::Record(Entry::Record(key.key), record));
        if let Some(old) = replaced {
            self.write(key, WriteOp::Remove(Entry::original(key.key, &old)));
        }
    }

    /// Takes the source's record and original off the disk. Its results can then no longer be found.
    pub(super) fn unstore(&mut self, key: SourceKey) {
        if let Some(stored) = self.sources.get_mut(&key).and_then(|source| source.stored.take()) {
            self.write(key, WriteOp::Remove(Entry::Record(key.key)));
            self.write(key, WriteOp::Remove(Entry::original(key.key, &stored)));
        }
    }

    /// Forgets bytes that are no picture. An older, good version on disk stands again.
    pub(super) fn reject_original(&mut self, key: SourceKey, bad: &Arc<Original>) {
        let Some(source) = self.sources.get_mut(&key) else { return };
        let Some(held) = source.original.take_if(|held| Arc::ptr_eq(held, bad)) else { return };
        if source.is_stored(&bad.record) {
            self.unstore(key);
        }
        if let Some(source) = self.sources.get_mut(&key) {
            source.record = source.stored.clone();
        }
        self.discard(Some(held));
    }
}
