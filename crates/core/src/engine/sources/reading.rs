//! Reading a source's record and original from the disk cache.

use std::sync::Arc;

use super::Shared;
use super::entry::{OnDisk, OriginalOnDisk, ReadKind, Room, SourceEntry};
use super::original::{Content, Original};
use crate::bytes::Bytes;
use crate::engine::context::Context;
use crate::engine::effect::Work;
use crate::image::Origin;
use crate::record::Record;
use crate::version::KnownVersion;

impl SourceEntry {
    /// Called when the read's turn has come. `None` if an original has to wait for memory.
    pub(super) fn start_read(&mut self, cx: &mut Context) -> Option<Work> {
        let mut read = self.read.take().expect("only the source's own read is started");
        let work = match read.kind {
            ReadKind::Record => Work::ReadRecord(self.key),
            ReadKind::Original => {
                let record = self
                    .on_disk
                    .record()
                    .expect("an original is read only with its record")
                    .clone();
                read.bytes = usize::try_from(record.length)
                    .unwrap_or(usize::MAX)
                    .min(isize::MAX as usize / 8);
                if !self.try_reserve(0, read.bytes, cx) {
                    self.room = Room::Awaited(read.bytes);
                    return None;
                }
                Work::ReadOriginal(self.key, record)
            }
        };
        self.read = Some(read);
        Some(work)
    }

    /// Of the version on disk and the one in memory, the one that was checked later is the newer.
    pub(super) fn record_read(&mut self, record: Option<&Record>, shared: &mut Shared) {
        let Some(record) = record else {
            self.on_disk = OnDisk::Nothing;
            return;
        };
        self.on_disk = OnDisk::Record(record.clone(), OriginalOnDisk::Maybe);
        let is_later_than =
            |known: &KnownVersion| known.inspect(|own| own.checked_at < record.validity.checked_at);
        if self
            .proven
            .as_ref()
            .is_some_and(|proven| proven.id != record.version && !is_later_than(proven))
        {
            return;
        }
        let from_record = || Arc::new(KnownVersion::new(record.version, record.validity.clone()));
        let version = self.known_version(record.version).cloned().unwrap_or_else(from_record);
        if is_later_than(&version) {
            version.renew(record.validity.clone());
        }
        self.prove(&version, shared);
        // A download that has not decoded yet stays the newest.
        if self.newest.as_ref().is_none_or(|newest| newest.is_retired()) {
            self.newest = Some(version);
        }
    }

    /// `bytes` are those that `record` describes, if they were there.
    pub(super) fn original_read(
        &mut self,
        record: &Record,
        bytes: Option<&Bytes>,
        cx: &mut Context,
    ) {
        if let OnDisk::Record(current, is_there) = &mut self.on_disk
            && current.has_same_original(record)
        {
            *is_there = if bytes.is_some() { OriginalOnDisk::Yes } else { OriginalOnDisk::No };
        }
        if let (Some(bytes), Some(version)) = (bytes, self.known_version(record.version)) {
            let content =
                Content { remainder: record.remainder.clone(), ..Content::whole(bytes.clone()) };
            let original = Original::new(content, version.clone(), Origin::DataCache);
            cx.discard(self.read_back.replace(Arc::new(original)));
        }
    }
}
