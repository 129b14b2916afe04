//! The state of one job, and who shares it.

use std::sync::Arc;

use super::Machine;
use super::activity::Activity;
use super::previews::Preview;
use crate::engine::plan::{JobId, Load, PartId};
use crate::engine::queue::Subscribers;
use crate::error::Error;
use crate::image::Image;
use crate::options::Priority;
use crate::record::Record;

/// Makes one result for every part that wants it.
pub(super) struct Job {
    pub(super) load: Arc<Load>,
    pub(super) subscribers: Subscribers<PartId>,
    pub(super) stage: Stage,
    pub(super) activity: Activity,
    /// The picture in memory, which is the result if the source proves unchanged.
    pub(super) cached: Option<Image>,
    pub(super) fills_memory: bool,
    /// Someone joined after a local source was read, so it may have changed before they asked.
    pub(super) has_latecomer: bool,
    /// A damaged cache entry has been replaced once already.
    pub(super) refetched: bool,
    /// The length of a prefix that proved too short.
    pub(super) too_short: usize,
    /// Why a stale version is being used. It is the job's error if that version is not on disk.
    pub(super) unreachable: Option<Error>,
    pub(super) preview: Option<Preview>,
}

pub(super) enum Stage {
    /// Waits for the source to say which version is current.
    Version,
    /// Waits for the source's bytes.
    Original,
    /// Reads or decodes.
    Working,
    /// Its image, of this version, is on its way into the memory cache.
    Publishing(Arc<Record>),
}

impl Job {
    pub(super) fn priority(&self) -> Priority {
        self.subscribers.priority().unwrap_or_default()
    }
}

impl Machine {
    /// The job that makes this load's result, and whether it is new.
    pub(super) fn job_for(&mut self, load: &Arc<Load>, cached: Option<&Image>) -> (JobId, bool) {
        self.offer_load(load);
        let new = JobId(self.next_serial());
        let id = *self.job_ids.entry(load.job_key()).or_insert(new);
        let job = self.jobs.entry(id).or_insert_with(|| {
            Box::new(Job {
                load: load.clone(),
                subscribers: Subscribers::default(),
                stage: Stage::Version,
                activity: Activity::Idle,
                cached: cached.cloned(),
                fills_memory: false,
                has_latecomer: false,
                refetched: false,
                too_short: 0,
                unreachable: None,
                preview: None,
            })
        });
        job.fills_memory |= load.uses_memory;
        job.has_latecomer |=
            load.is_local() && !matches!(job.stage, Stage::Version | Stage::Original);
        if load.previews {
            job.preview.get_or_insert_default();
        }
        (id, id == new)
    }

    /// Adds a subscriber, or changes its priority.
    pub(super) fn join(&mut self, id: JobId, part: PartId, priority: Priority) {
        self.edit_subscribers(id, |subscribers| subscribers.insert(part, priority));
    }

    /// The job ends with its last subscriber.
    pub(super) fn leave(&mut self, id: JobId, part: PartId) {
        self.edit_subscribers(id, |subscribers| subscribers.remove(part));
    }

    fn edit_subscribers(&mut self, id: JobId, edit: impl FnOnce(&mut Subscribers<PartId>)) {
        let Some(job) = self.jobs.get_mut(&id) else { return };
        let before = job.subscribers.priority();
        edit(&mut job.subscribers);
        match (before, job.subscribers.priority()) {
            (_, None) => _ = self.remove_job(id),
            (Some(before), Some(priority)) if before != priority => {
                match (&job.stage, &mut job.activity) {
                    (Stage::Version | Stage::Original, _) => self.ask_source(id),
                    (_, Activity::Queued(place)) => self.scheduler.reprioritize(place, priority),
                    _ => {}
                }
            }
            _ => {}
        }
    }

    /// Returns those who still wait for it.
    pub(super) fn remove_job(&mut self, id: JobId) -> Vec<PartId> {
        self.stop_preview(id);
        let Some(mut job) = self.jobs.remove(&id) else { return Vec::new() };
        self.job_ids.remove(&job.load.job_key());
        self.abandon(std::mem::take(&mut job.activity));
        if job.load.route.is_some() {
            self.leave_source(job.load.source_key(), id);
        }
        let waiting = job.subscribers.iter().collect();
        self.discard(Some(job));
        waiting
    }
}
