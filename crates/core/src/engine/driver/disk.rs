//! The work of the I/O threads. A disk cache that fails or panics only ever misses.

use std::io;
use std::sync::Arc;

use super::result_entry::ResultEntry;
use super::{Driver, Thread};
use crate::bytes::Bytes;
use crate::cache::CacheKey;
use crate::engine::effect::{Author, DiskChange, StoredResult, Write};
use crate::engine::ids::JobId;
use crate::engine::keys::Entry;
use crate::engine::load::Load;
use crate::engine::queues::Permit;
use crate::error::{Error, ErrorKind, contain};
use crate::record::{Record, Version};

impl Driver {
    fn read(&self, permit: &Permit, entry: Entry) -> Option<Vec<u8>> {
        let disk = self.settings.disk_cache.as_ref().filter(|_| !permit.cancel.is_raised())?;
        let key = entry.disk_key(&self.encoder_key);
        let _span = tracing::debug_span!("disk_read", key = %key.entry()).entered();
        contain("the disk cache", || Ok(disk.get(&key))).ok()?
    }

    pub(super) fn read_record(self: &Arc<Self>, permit: &Permit, source: CacheKey) {
        let record =
            self.read(permit, Entry::Record(source)).and_then(|bytes| Record::from_bytes(&bytes));
        self.send(Thread::Worker, |machine| machine.record_read(permit, source, record.as_ref()));
    }

    pub(super) fn read_original(
        self: &Arc<Self>,
        permit: &Permit,
        source: CacheKey,
        record: &Record,
    ) {
        let bytes = self.read(permit, Entry::original(source, record));
        let bytes = bytes.filter(|bytes| bytes.len() as u64 == record.length).map(Bytes::from);
        self.send(Thread::Worker, |machine| {
            machine.original_read(permit, source, record, bytes.as_ref())
        });
    }

    pub(super) fn read_result(
        self: &Arc<Self>,
        permit: &Permit,
        job: JobId,
        load: &Load,
        version: Version,
    ) {
        let entry = self.read(permit, Entry::Result(load.keys.result, version));
        let found = entry.and_then(ResultEntry::from_bytes).and_then(|entry| match entry {
            ResultEntry::Still(encoded, source_info) => {
                let request = self.decode_request(encoded.into(), load, permit);
                let image =
                    contain("the encoder", || self.backends.encoder.decode(&request)).ok()?;
                Some(StoredResult::Still(match source_info {
                    Some(source_info) => image.with_source_info(source_info),
                    None => image,
                }))
            }
            ResultEntry::Animation(original) => Some(StoredResult::Animation(original.into())),
        });
        self.send(Thread::Worker, |machine| machine.result_read(permit, job, found.as_ref()));
    }

    pub(super) fn write(self: &Arc<Self>, write: Write) {
        let outcome = tracing::debug_span!("disk_write")
            .in_scope(|| contain("the disk cache", || self.change(&write.change)));
        if let Err(error) = &outcome {
            tracing::warn!(%error, "the disk cache was not changed");
        }
        self.send(Thread::Worker, |machine| machine.written(&write, &outcome));
        if let Author::Caller(done) = write.author {
            // The caller need not wait for it.
            let _ = done.send(outcome);
        }
    }

    fn change(&self, change: &DiskChange) -> Result<(), Error> {
        let Some(disk) = &self.settings.disk_cache else { return Ok(()) };
        let key = |entry: Entry| entry.disk_key(&self.encoder_key);
        let outcome = match change {
            DiskChange::PutRecord(source, record) => {
                disk.put(&key(Entry::Record(*source)), &record.to_bytes())
            }
            DiskChange::PutOriginal(entry, bytes, decoded_for) => {
                decoded_for.iter().try_for_each(|decoded_for| self.verify(bytes, decoded_for))?;
                disk.put(&key(*entry), bytes)
            }
            DiskChange::PutResult(entry, result) => {
                let result = match result {
                    StoredResult::Still(image) => ResultEntry::Still(
                        self.backends.encoder.encode(image)?,
                        image.source_info().cloned(),
                    ),
                    StoredResult::Animation(original) => ResultEntry::Animation(original.to_vec()),
                };
                disk.put(&key(*entry), &result.into_bytes())
            }
            DiskChange::Confirm(source, record) => {
                let stored = disk
                    .get(&key(Entry::Record(*source)))
                    .and_then(|bytes| Record::from_bytes(&bytes));
                let has_record = stored.is_some_and(|stored| stored.has_same_original(record));
                match has_record && disk.get(&key(Entry::original(*source, record))).is_some() {
                    true => disk.flush(),
                    false => Err(io::Error::other(
                        "it did not keep the entry, which may be larger than its budget",
                    )),
                }
            }
            DiskChange::Remove(entry) => disk.remove(&key(*entry)),
            DiskChange::RemoveSource(source) => disk.remove_source(*source),
            DiskChange::Clear => disk.clear(),
            DiskChange::Flush => disk.flush(),
        };
        outcome.map_err(|cause| {
            Error::new(ErrorKind::Io, format!("the disk cache failed: {cause}")).with_cause(cause)
        })
    }
}
