//! The engine's logic as a state machine: events in, effects out, no I/O, no clock, no foreign code.
//!
//! ```text
//! manager 1--* request 1--* part *--1 job *--1 source
//! (a host)     (a target)   (main,    (one     (one record,
//!                            thumbnail) result)  one fetch)
//! ```
//!
//! Each event is a method. It borrows its arguments and hands whatever it lets go of to
//! [`Machine::discard`], so that nothing of the user's is dropped under the lock.

mod activity;
mod fetches;
mod invalidation;
mod job;
mod jobs;
mod kept;
mod managers;
mod parts;
mod playback;
mod previews;
mod rechecks;
mod request;
mod requests;
mod results;
mod sources;
mod storing;
mod ways;
mod writes;

use std::time::SystemTime;

use rustc_hash::FxHashMap;

pub(crate) use self::managers::{ManagerEvent, ManagerId};
pub(crate) use self::requests::Bind;
use super::plan::{Effect, Effects, JobId, JobKey, SourceKey};
use super::queue::{Concurrency, Scheduler};
use super::statistics::Statistics;
use crate::target::Seat;

pub(super) struct Machine {
    now: SystemTime,
    effects: Effects,
    /// The source of ids, ages and epochs.
    serial: u64,
    is_shut_down: bool,
    managers: FxHashMap<ManagerId, managers::Manager>,
    requests: FxHashMap<Seat, Box<request::Request>>,
    jobs: FxHashMap<JobId, Box<job::Job>>,
    job_ids: FxHashMap<JobKey, JobId>,
    sources: FxHashMap<SourceKey, Box<sources::SourceTask>>,
    scheduler: Scheduler<activity::Step>,
    writes: writes::Writes,
    kept: kept::Kept,
    rechecks: rechecks::Rechecks,
    /// Images put in the memory cache so far.
    published: u64,
    totals: Statistics,
}

impl Machine {
    pub(super) fn new(concurrency: Concurrency, partial_download_bytes: usize) -> Self {
        Self {
            now: SystemTime::UNIX_EPOCH,
            effects: Effects::new(),
            serial: 0,
            is_shut_down: false,
            managers: FxHashMap::default(),
            requests: FxHashMap::default(),
            jobs: FxHashMap::default(),
            job_ids: FxHashMap::default(),
            sources: FxHashMap::default(),
            scheduler: Scheduler::new(concurrency),
            writes: writes::Writes::default(),
            kept: kept::Kept::new(partial_download_bytes),
            rechecks: rechecks::Rechecks::default(),
            published: 0,
            totals: Statistics::default(),
        }
    }

    /// Handles one event at time `now`, starts what it made room for, and returns the effects.
    pub(super) fn handle<R>(
        &mut self,
        now: SystemTime,
        event: impl FnOnce(&mut Self) -> R,
    ) -> (R, Effects) {
        self.now = now;
        let result = event(self);
        self.start_writes();
        self.start_work();
        (result, std::mem::take(&mut self.effects))
    }

    pub(super) fn statistics(&self) -> Statistics {
        Statistics {
            requests: self.requests.len(),
            jobs: self.jobs.len(),
            downloads: self.scheduler.running_downloads(),
            decodes: self.scheduler.running_decodes(),
            disk_writes: self.writes.len(),
            partial_download_bytes: self.kept.bytes(),
            ..self.totals.clone()
        }
    }

    fn next_serial(&mut self) -> u64 {
        self.serial += 1;
        self.serial
    }

    fn discard<T: Send + 'static>(&mut self, garbage: Option<T>) {
        self.effects.extend(garbage.map(|garbage| Effect::Discard(Box::new(garbage))));
    }
}
