//! What goes to disk, and what is taken off it. Nothing is stored before it has decoded.

use std::sync::Arc;

use super::Shared;
use super::entry::{OnDisk, OriginalOnDisk, SourceEntry};
use super::messages::{Answer, Need};
use super::original::Original;
use crate::engine::context::Context;
use crate::engine::effect::{Author, DecodedFor, DiskChange, StoredResult, Write};
use crate::engine::ids::JobId;
use crate::engine::keys::Entry;
use crate::engine::queues::WriteBacklog;
use crate::error::{Error, ErrorKind};
use crate::image::Origin;
use crate::options::Output;
use crate::record::Record;
use crate::version::{AgeRule, Validity};

impl SourceEntry {
    /// Called when `original` has decoded for `job`. Stores what the job asks for and the disk has
    /// time for. A `download` is always stored, and is answered once that is confirmed.
    pub(super) fn decoded(
        &mut self,
        job: JobId,
        original: &Arc<Original>,
        result: Option<&StoredResult>,
        shared: &mut Shared,
        cx: &mut Context,
    ) {
        let demand = self.clients[&job].demand.clone();
        let is_download = demand.load.output == Output::Stored;
        let version = &original.version;
        debug_assert!(!version.is_retired(), "a job reports only versions that still count");
        if let Some(fetched) =
            self.fetched.as_mut().filter(|held| Arc::ptr_eq(&held.original, original))
        {
            fetched.has_decoded = true;
        }
        self.prove(version, shared);
        if version.is_no_store() {
            self.remove_from_disk(cx);
            if is_download {
                let error = Error::new(
                    ErrorKind::NotCached,
                    "it was not stored, because its server says no-store",
                );
                self.answer(job, Answer::Failed(error), shared);
            }
            return;
        }
        let backlog = cx.queues.writes.backlog();
        let was_fetched = matches!(original.origin, Origin::Remote | Origin::Local);
        let wants_original = is_download
            || (demand.disk.stores_original(original.origin == Origin::Local)
                && backlog < WriteBacklog::Full);
        let result = result.filter(|_| backlog == WriteBacklog::Short);
        let record = original.record();
        // A slow decode of a prefix may end after the rest has been fetched and stored.
        let is_outgrown = self
            .on_disk
            .record()
            .is_some_and(|stored| stored.version == version.id && stored.length > record.length);
        let puts_original =
            wants_original && was_fetched && !original.content.is_only_a_start() && !is_outgrown;

        let mut is_there = match &self.on_disk {
            OnDisk::Record(stored, is_there) if stored.has_same_original(&record) => *is_there,
            _ => OriginalOnDisk::No,
        };
        if puts_original && is_there != OriginalOnDisk::Yes {
            is_there = OriginalOnDisk::Yes;
            self.writes.originals += 1;
            let entry = Entry::original(self.key, &record);
            let content = &original.content;
            let decoded_for = (original.is_whole()).then(|| DecodedFor {
                load: demand.load.clone(),
                is_all_received: !content.may_be_cut,
            });
            self.write(DiskChange::PutOriginal(entry, content.bytes.clone(), decoded_for), cx);
        }
        if let Some(result) = result {
            let key = demand.load.keys.result;
            self.writes.results.push((key, version.id, result.clone()));
            self.write(DiskChange::PutResult(Entry::Result(key, version.id), result.clone()), cx);
        }
        // A new version replaces the record even with nothing of its own to store, which retires the
        // old version's entries. More bytes of the same version do so only if they are stored.
        let replaces_version =
            self.on_disk.record().is_some_and(|stored| stored.version != version.id);
        let result_needs_record = result.is_some() && !self.on_disk.has_version(version);
        if is_there == OriginalOnDisk::Yes || result_needs_record || replaces_version {
            self.put_record(record.clone(), is_there, cx);
        }
        if is_download {
            self.writes.confirmations += 1;
            self.write(DiskChange::Confirm(self.key, record), cx);
        }
    }

    /// Called when the source has confirmed the newest version, to bring its record up to date.
    pub(super) fn update_record(&mut self, cx: &mut Context) {
        if let (OnDisk::Record(stored, is_there), Some(version)) = (&self.on_disk, &self.newest)
            && stored.version == version.id
        {
            let record = Record { validity: version.validity(), ..stored.clone() };
            if record.validity.freshness.no_store {
                self.remove_from_disk(cx);
            } else if cx.queues.writes.backlog() < WriteBacklog::Full {
                self.put_record(record, *is_there, cx);
            }
        }
    }

    /// Writes the record, unless that would tell a later run nothing new.
    fn put_record(&mut self, record: Record, is_there: OriginalOnDisk, cx: &mut Context) {
        let before = std::mem::replace(&mut self.on_disk, OnDisk::Record(record.clone(), is_there));
        match before.record() {
            Some(old) if old.has_same_original(&record) => {
                if self.is_news(&record.validity, &old.validity) {
                    self.write(DiskChange::PutRecord(self.key, record), cx);
                }
            }
            replaced => {
                self.write(DiskChange::PutRecord(self.key, record), cx);
                if let Some(old) = replaced {
                    self.write(DiskChange::Remove(Entry::original(self.key, old)), cx);
                }
            }
        }
    }

    /// A version that is always or never stale need not say when it was checked, unless a job has
    /// a lifetime of its own for it.
    fn is_news(&self, validity: &Validity, stored: &Validity) -> bool {
        let expires_later = validity.freshness.lifetime.is_some_and(|lifetime| !lifetime.is_zero())
            || self
                .clients
                .values()
                .any(|client| client.demand.load.age_rule != AgeRule::default());
        validity.freshness != stored.freshness
            || validity.is_local != stored.is_local
            || (expires_later && validity.checked_at != stored.checked_at)
    }

    /// Takes the record and the original off the disk. The results can then no longer be found.
    pub(super) fn remove_from_disk(&mut self, cx: &mut Context) {
        if let Some(stored) = self.on_disk.record().cloned() {
            self.forget_disk(cx);
            self.write(DiskChange::Remove(Entry::Record(self.key)), cx);
            self.write(DiskChange::Remove(Entry::original(self.key, &stored)), cx);
        }
    }

    fn write(&mut self, change: DiskChange, cx: &mut Context) {
        self.writes.count += 1;
        let bytes = change.bytes();
        cx.queues.writes.push(Write { change, author: Author::Source(self.key) }, bytes);
    }

    /// Called when one of the source's writes is done.
    pub(super) fn written(
        &mut self,
        change: &DiskChange,
        outcome: &Result<(), Error>,
        shared: &mut Shared,
        cx: &mut Context,
    ) {
        self.writes.count -= 1;
        match change {
            DiskChange::PutOriginal(entry, ..) => {
                self.writes.originals -= 1;
                let is_current = self
                    .on_disk
                    .record()
                    .is_some_and(|record| *entry == Entry::original(self.key, record));
                // Its verifying has failed. The picture on show is right, but the next run must fetch again.
                if is_current && outcome.as_ref().is_err_and(Error::blames_the_bytes) {
                    self.remove_from_disk(cx);
                }
            }
            DiskChange::PutResult(Entry::Result(key, version), _) => {
                let done =
                    self.writes.results.iter().position(|(own, of, _)| own == key && of == version);
                cx.discard(done.map(|index| self.writes.results.remove(index)));
            }
            DiskChange::Confirm(..) => return self.confirmed(outcome, shared, cx),
            _ => {}
        }
        if let Err(error) = outcome {
            cx.discard(self.writes.error.replace(error.clone()));
        }
    }

    fn confirmed(&mut self, outcome: &Result<(), Error>, shared: &mut Shared, cx: &mut Context) {
        self.writes.confirmations -= 1;
        if self.writes.confirmations > 0 {
            return;
        }
        if outcome.is_err() {
            // So that another attempt writes both entries again.
            self.forget_disk(cx);
        }
        let cause = self.writes.error.take();
        let waiting = self.clients.iter().filter(|(_, client)| client.demand.need == Need::Receipt);
        for job in Vec::from_iter(waiting.map(|(&job, _)| job)) {
            let answer = match outcome {
                Ok(()) => Answer::Stored,
                Err(error) => Answer::Failed(cause.as_ref().unwrap_or(error).clone()),
            };
            self.answer(job, answer, shared);
        }
        cx.discard(cause);
    }
}
