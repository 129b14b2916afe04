//! The work of the I/O threads. A disk cache that fails or panics only ever misses.

use std::sync::Arc;

use super::{Driver, Thread};
use crate::bytes::Bytes;
use crate::engine::plan::{Entry, JobId, Load, Permit, SourceKey, StoredResult, Write, WriteOp};
use crate::error::{Error, ErrorKind, contain};
use crate::image::Origin;
use crate::record::Record;

/// The last byte of a result entry says what the bytes before it are.
const STILL: u8 = 0;
const ANIMATION: u8 = 1;

impl Driver {
    fn read(&self, permit: &Permit, entry: Entry) -> Option<Vec<u8>> {
        let disk = self.settings.disk_cache.as_ref().filter(|_| !permit.cancel.is_raised())?;
        let key = entry.disk_key(&self.encoder_key);
        let _span = tracing::debug_span!("disk_read", key = %key.entry()).entered();
        contain("the disk cache", || Ok(disk.get(&key))).ok()?
    }

    pub(super) fn read_record(self: &Arc<Self>, permit: &Permit, source: SourceKey) {
        let record = self
            .read(permit, Entry::Record(source.key))
            .and_then(|bytes| Record::from_bytes(&bytes));
        self.send(Thread::Worker, |machine| machine.record_read(permit, source, record));
    }

    pub(super) fn read_original(
        self: &Arc<Self>,
        permit: &Permit,
        source: SourceKey,
        record: &Record,
    ) {
        let bytes = self.read(permit, Entry::original(source.key, record));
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
        record: &Arc<Record>,
    ) {
        let entry = self.read(permit, Entry::Result(load.keys.result, record.version));
        let found = entry.and_then(|mut bytes| match bytes.pop()? {
            STILL => {
                let request = self.decode_request(bytes.into(), load, permit);
                let image =
                    contain("the encoder", || self.backends.encoder.decode(&request)).ok()?;
                Some(StoredResult::Still(image.with_origin(Origin::ResourceCache)))
            }
            ANIMATION => Some(StoredResult::Animation(bytes.into())),
            _ => None,
        });
        self.send(Thread::Worker, |machine| {
            machine.result_read(permit, job, record, found.as_ref())
        });
    }

    pub(super) fn write(self: &Arc<Self>, mut write: Write) {
        let result = tracing::debug_span!("disk_write")
            .in_scope(|| contain("the disk cache", || self.change(&write.op)));
        if let Err(error) = &result {
            tracing::warn!(%error, "the disk cache was not changed");
        }
        self.send(Thread::Worker, |machine| machine.written(&write));
        if let Some(done) = write.done.take() {
            let _ = done.send(result);
        }
    }

    fn change(&self, op: &WriteOp) -> Result<(), Error> {
        let Some(disk) = &self.settings.disk_cache else { return Ok(()) };
        let key = |entry: &Entry| entry.disk_key(&self.encoder_key);
        match op {
            WriteOp::Record(entry, record) => disk.put(&key(entry), &record.to_bytes()),
            WriteOp::Original(entry, bytes) => disk.put(&key(entry), bytes),
            WriteOp::Result(entry, result) => {
                let (mut bytes, kind) = match result {
                    StoredResult::Still(image) => (self.backends.encoder.encode(image)?, STILL),
                    StoredResult::Animation(original) => (original.to_vec(), ANIMATION),
                };
                bytes.push(kind);
                disk.put(&key(entry), &bytes)
            }
            WriteOp::Remove(entry) => disk.remove(&key(entry)),
            WriteOp::RemoveSource(source) => disk.remove_source(*source),
            WriteOp::Clear => disk.clear(),
            WriteOp::Flush => disk.flush(),
        }
        .map_err(|cause| {
            Error::new(ErrorKind::Io, format!("the disk cache failed: {cause}")).with_cause(cause)
        })
    }
}
