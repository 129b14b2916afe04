//! What all sizes of a source share: its current version and its bytes.

use std::sync::Arc;

use super::Machine;
use super::activity::{Activity, Step};
use super::job::Stage;
use super::ways::Ways;
use crate::bytes::Bytes;
use crate::engine::plan::{DiskUse, Effect, Input, JobId, Load, Original, Permit, SourceKey, Work};
use crate::engine::queue::{Lane, Subscribers};
use crate::error::{Error, ErrorKind};
use crate::image::Origin;
use crate::options::Output;
use crate::record::Record;

/// Lives from its first job until its last job and its last disk write have ended, so that no job
/// can fall between the download and the cache.
pub(super) struct SourceTask {
    pub(super) ways: Ways,
    age: u64,
    jobs: usize,
    pub(super) writes: usize,
    pub(super) want_version: Subscribers<JobId>,
    pub(super) want_original: Subscribers<JobId>,
    pub(super) activity: Activity,
    /// The source was invalidated after the running fetch began.
    pub(super) fetch_is_outdated: bool,
    pub(super) has_read_record: bool,
    /// The newest version known.
    pub(super) record: Option<Arc<Record>>,
    /// The record as it is on disk, or will be.
    pub(super) stored: Option<Arc<Record>>,
    /// Whether the original of `stored` may be on disk.
    pub(super) original_may_be_stored: bool,
    pub(super) original: Option<Arc<Original>>,
    pub(super) history: History,
}

/// What has happened to a source's `original`.
#[derive(Default)]
pub(super) struct History {
    /// If not, it is kept when the source ends.
    pub(super) was_decoded: bool,
    /// It comes from earlier loads, and so may be long out of date.
    pub(super) was_kept: bool,
    pub(super) is_queued_for_disk: bool,
}

impl SourceTask {
    pub(super) fn is_stored(&self, record: &Record) -> bool {
        self.stored.as_ref().is_some_and(|stored| stored.version == record.version)
    }

    pub(super) fn waiting(&self) -> Vec<JobId> {
        self.want_version.iter().chain(self.want_original.iter()).collect()
    }

    fn can_read_original(&self, key: SourceKey) -> bool {
        key.disk == DiskUse::Originals
            && self.original_may_be_stored
            && self.original.is_none()
            && self.record.as_ref().is_some_and(|record| self.is_stored(record))
    }
}

impl Machine {
    pub(super) fn use_source(&mut self, load: &Arc<Load>) {
        let (key, age) = (load.source_key(), self.next_serial());
        let source = self.sources.entry(key).or_insert_with(|| {
            let original = (!key.only_from_cache).then(|| self.kept.take_whole(key.key)).flatten();
            Box::new(SourceTask {
                ways: Ways::new(load.clone()),
                age,
                jobs: 0,
                writes: 0,
                want_version: Subscribers::default(),
                want_original: Subscribers::default(),
                activity: Activity::Idle,
                fetch_is_outdated: false,
                has_read_record: key.disk == DiskUse::Nothing
                    || self.writes.is_removing(key.key.source()),
                record: original.as_ref().map(|original| original.record.clone()),
                stored: None,
                original_may_be_stored: false,
                history: History { was_kept: original.is_some(), ..History::default() },
                original,
            })
        });
        source.jobs += 1;
    }

    pub(super) fn waiting_jobs(&self, key: SourceKey) -> Vec<JobId> {
        self.sources.get(&key).map(|source| source.waiting()).unwrap_or_default()
    }

    /// Notes another way to a source that is already in use.
    pub(super) fn offer_load(&mut self, load: &Arc<Load>) {
        let Some(source) = self.sources.get_mut(&load.source_key()) else { return };
        let unused = source.ways.offer(load);
        self.discard(unused);
    }

    pub(super) fn leave_source(&mut self, key: SourceKey, job: JobId) {
        let Some(source) = self.sources.get_mut(&key) else { return };
        source.jobs -= 1;
        source.want_version.remove(job);
        source.want_original.remove(job);
        self.plan_source(key);
    }

    /// Gives a waiting job what it needs, or has the source get it at the job's priority.
    pub(super) fn ask_source(&mut self, id: JobId) {
        let Some(key) = self.jobs.get(&id).map(|job| job.load.source_key()) else { return };
        self.serve(key, id, false);
        self.plan_source(key);
    }

    /// `is_checked` says that the source's record is as current as can be had.
    pub(super) fn serve_all(&mut self, key: SourceKey, is_checked: bool) {
        for id in self.waiting_jobs(key) {
            self.serve(key, id, is_checked);
        }
        self.plan_source(key);
    }

    fn serve(&mut self, key: SourceKey, id: JobId, is_checked: bool) {
        let (Some(source), Some(job)) = (self.sources.get_mut(&key), self.jobs.get(&id)) else {
            return;
        };
        source.want_version.remove(id);
        source.want_original.remove(id);
        let not_cached = || {
            Error::new(
                ErrorKind::NotCached,
                "it is not cached, and the request allows nothing else",
            )
        };
        match job.stage {
            Stage::Version if source.has_read_record => {
                // The picture in memory can be revalidated even with nothing on disk.
                source.record = source.record.take().or_else(|| job.cached.as_ref()?.record());
                match source.record.clone() {
                    Some(record)
                        if is_checked
                            || record.is_fresh(self.now)
                            || (key.only_from_cache && !record.local) =>
                    {
                        let is_stored = source.is_stored(&record);
                        self.version_known(id, &record, is_stored);
                    }
                    None if key.only_from_cache => self.fail_job(id, &not_cached()),
                    _ => source.want_version.insert(id, job.priority()),
                }
            }
            Stage::Version => source.want_version.insert(id, job.priority()),
            Stage::Original => {
                let suffices = |original: &&Arc<Original>| {
                    original.is_whole()
                        || (job.load.output == Output::Image
                            && original.bytes.len() > job.too_short)
                };
                let refusal =
                    job.unreachable.clone().or_else(|| key.only_from_cache.then(not_cached));
                match (source.original.as_ref().filter(suffices).cloned(), refusal) {
                    (Some(original), _) => self.decode(id, Input::Original(original)),
                    (None, Some(error)) if !source.can_read_original(key) => {
                        self.fail_job(id, &error)
                    }
                    (None, _) => source.want_original.insert(id, job.priority()),
                }
            }
            Stage::Working | Stage::Publishing(_) => {}
        }
    }

    /// Queues the next step that the waiting jobs need, or ends the source if there is none.
    pub(super) fn plan_source(&mut self, key: SourceKey) {
        let awaits_writes = self.awaits_writes(key);
        let Some(source) = self.sources.get_mut(&key) else { return };
        let priority = source.want_version.priority().max(source.want_original.priority());
        match &source.activity {
            Activity::Running(_) if priority.is_some() => return,
            Activity::Running(_) => return self.effects.push(Effect::Settle(key)),
            Activity::Queued(place) => _ = self.scheduler.withdraw(place),
            Activity::Idle => {}
        }
        source.activity = Activity::Idle;
        let Some(priority) = priority else { return self.retire_source(key) };
        if awaits_writes {
            return;
        }
        let server = source.ways.next().route.as_ref().and_then(|route| route.server.clone());
        let (lane, step) = if !source.has_read_record {
            (Lane::Lookups, Step::ReadRecord(key))
        } else if !source.want_original.is_empty() && source.can_read_original(key) {
            (Lane::Originals, Step::ReadOriginal(key))
        } else {
            (server.map_or(Lane::Originals, Lane::Downloads), Step::Fetch(key))
        };
        source.activity =
            Activity::Queued(self.scheduler.enqueue(lane, priority, source.age, step, 0));
    }

    /// Cancels work that nobody waits for. The source stays until that work reports back, so that
    /// the bytes of an interrupted download are there for the next.
    pub(crate) fn settle_source(&mut self, key: SourceKey) {
        let Some(source) = self.sources.get(&key) else { return };
        if let Activity::Running(cancel) = &source.activity
            && source.want_version.is_empty()
            && source.want_original.is_empty()
        {
            self.cancel(cancel.clone());
        }
    }

    fn retire_source(&mut self, key: SourceKey) {
        let Some(source) = self.sources.get_mut(&key).filter(|source| source.jobs == 0) else {
            return;
        };
        let is_remote = |original: &Arc<Original>| original.origin == Origin::Remote;
        let awaits_disk = source.writes > 0 && key.disk == DiskUse::Originals;
        let original = source.original.take_if(|original| !(awaits_disk && is_remote(original)));
        let unused =
            original.clone().filter(|original| is_remote(original) && !source.history.was_decoded);
        if source.writes == 0 {
            let source = self.sources.remove(&key);
            self.discard(source);
        }
        let evicted = unused.map(|original| self.kept.keep_whole(key.key, original));
        self.discard(evicted);
        self.discard(original);
    }

    pub(super) fn start_source_step(
        &mut self,
        key: SourceKey,
        step: &Step,
        running: Activity,
    ) -> Option<Work> {
        let source = self.sources.get_mut(&key)?;
        let work = match step {
            Step::ReadRecord(_) => Work::ReadRecord(key),
            Step::ReadOriginal(_) => Work::ReadOriginal(key, source.stored.clone()?),
            _ => Work::Fetch(self.fetch_order(key)?),
        };
        let source = self.sources.get_mut(&key)?;
        (source.activity, source.fetch_is_outdated) = (running, false);
        Some(work)
    }

    /// Frees the source for its next step. Returns it if the result is still wanted.
    pub(super) fn finish_source_step(
        &mut self,
        permit: &Permit,
        key: SourceKey,
    ) -> Option<&mut SourceTask> {
        let is_wanted = self.finish(permit);
        let source = self.sources.get_mut(&key)?;
        source.activity = Activity::Idle;
        is_wanted.then_some(source)
    }

    pub(crate) fn record_read(&mut self, permit: &Permit, key: SourceKey, record: Option<Record>) {
        if let Some(source) = self.finish_source_step(permit, key) {
            source.stored = record.map(Arc::new);
            source.record = source.record.take().or_else(|| source.stored.clone());
            (source.has_read_record, source.original_may_be_stored) = (true, true);
        }
        self.serve_all(key, false);
    }

    pub(crate) fn original_read(
        &mut self,
        permit: &Permit,
        key: SourceKey,
        stored: &Record,
        bytes: Option<&Bytes>,
    ) {
        if let Some(source) = self.finish_source_step(permit, key) {
            // The bytes are those of the stored record, and the freshness is the newest known.
            let newest = source.record.as_deref().filter(|record| record.version == stored.version);
            let record = Arc::new(Record {
                length: stored.length,
                remainder: stored.remainder.clone(),
                ..newest.unwrap_or(stored).clone()
            });
            let original = |bytes: &Bytes| Original {
                bytes: bytes.clone(),
                file: None,
                record,
                origin: Origin::DataCache,
                may_be_cut: false,
            };
            source.original = bytes.map(original).map(Arc::new);
            source.original_may_be_stored = bytes.is_some();
        }
        self.serve_all(key, false);
    }
}
