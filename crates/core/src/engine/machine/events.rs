//! Every event, and the part that it goes to.
//!
//! An event borrows its arguments, so that the driver drops them once it has let go of the lock.

use std::sync::Arc;
use std::time::Duration;

use super::Machine;
use crate::bytes::Bytes;
use crate::cache::CacheKey;
use crate::cancel::Cancel;
use crate::engine::animations::FrameOutcome;
use crate::engine::effect::{Author, StoredResult, Timer, Write};
use crate::engine::ids::{JobId, ManagerId, PlaybackId};
use crate::engine::jobs::Rendered;
use crate::engine::managers::{ManagerEvent, RequestAction, RunState};
use crate::engine::queues::Permit;
use crate::engine::requests::{Found, Lookup, NewRequest};
use crate::engine::sources::{Audience, FetchEnd};
use crate::error::Error;
use crate::fetch::Progress;
use crate::image::{Image, SourceInfo};
use crate::network::DownloadPolicy;
use crate::options::Priority;
use crate::record::Record;
use crate::target::{TargetId, TargetState};

/// From hosts and targets.
impl Machine {
    pub(crate) fn add_manager(&mut self) -> ManagerId {
        let id = ManagerId(self.cx.next_serial());
        self.managers.add(id);
        id
    }

    pub(crate) fn is_running(&self, manager: ManagerId) -> bool {
        self.managers.run_state(manager) == Some(RunState::Running)
    }

    pub(crate) fn manager_event(&mut self, manager: ManagerId, event: ManagerEvent) {
        for &action in self.managers.handle(manager, event) {
            self.apply(manager, action);
        }
        if event == ManagerEvent::Destroy {
            self.requests.forget_manager(manager);
        }
    }

    fn apply(&mut self, manager: ManagerId, action: RequestAction) {
        let run_state = self.managers.run_state(manager).unwrap_or(RunState::Stopped);
        self.requests.apply(manager, run_state, action, &mut self.cx);
    }

    pub(crate) fn bind(&mut self, request: &NewRequest<'_>) {
        self.requests.bind(request, self.managers.run_state(request.manager), &mut self.cx);
    }

    pub(crate) fn clear(&mut self, target: TargetId) {
        self.requests.clear(target, &mut self.cx);
    }

    pub(crate) fn set_target_state(&mut self, target: TargetId, state: TargetState) {
        self.requests.set_target_state(target, state, &mut self.cx);
    }

    pub(crate) fn set_priority(&mut self, target: TargetId, priority: Priority) {
        self.requests.set_priority(target, priority, &mut self.cx);
    }
}

/// From the application and the system, for the whole engine.
impl Machine {
    /// Queues a change to the disk cache behind every write so far.
    pub(crate) fn change_disk(&mut self, write: Write) {
        self.sources.disk_change_queued(&write.change, &mut self.cx);
        self.cx.queues.writes.push(write, 0);
    }

    /// Stopped hosts do not listen to the network, but must know at their start that it has changed.
    pub(crate) fn network_changed(&mut self) {
        for manager in self.managers.ids() {
            self.apply(manager, RequestAction::NoteNetworkChange);
        }
    }

    pub(crate) fn set_download_policy(&mut self, policy: DownloadPolicy) {
        self.cx.queues.hold_preload_downloads(policy == DownloadPolicy::HoldPreloads);
        let before = self.sources.set_policy(policy);
        if before == DownloadPolicy::CacheOnly && policy != before {
            self.tell_managers(ManagerEvent::Reconnect, |_| true);
        }
    }

    /// Releases the pictures of hosts that are out of sight. Their next start loads them again.
    pub(crate) fn release_stopped_hosts(&mut self) {
        self.tell_managers(ManagerEvent::PauseAll, |state| state == Some(RunState::Stopped));
    }

    pub(crate) fn trim_animations(&mut self) {
        self.animations.trim(&mut self.cx);
    }

    pub(crate) fn drop_unused_downloads(&mut self) {
        self.sources.drop_unused_downloads(&mut self.cx);
    }

    /// Ends every load. Disk writes go on until they are done.
    pub(crate) fn shut_down(&mut self) {
        self.managers.shut_down();
        self.tell_managers(ManagerEvent::Destroy, |_| true);
    }

    fn tell_managers(&mut self, event: ManagerEvent, choose: impl Fn(Option<RunState>) -> bool) {
        for manager in self.managers.ids() {
            if choose(self.managers.run_state(manager)) {
                self.manager_event(manager, event);
            }
        }
    }
}

/// From effects that have run. One that had a permit gives it back here.
impl Machine {
    pub(crate) fn looked_up(&mut self, lookup: &Lookup, answers: &[Found]) {
        self.requests.looked_up(lookup, answers, &mut self.cx);
    }

    pub(crate) fn hashed(&mut self, permit: &Permit, lookup: &Lookup, found: &Found) {
        self.cx.queues.finish(permit);
        self.requests.hashed(permit.task, lookup, found, &mut self.cx);
    }

    pub(crate) fn timer_fired(&mut self, timer: Timer, flag: &Cancel) {
        match timer {
            // Late: it was cancelled as it fired.
            _ if flag.is_raised() => {}
            Timer::Retry(part) => self.requests.retry_timer_fired(part, &mut self.cx),
            Timer::PostponedChecks => self.requests.begin_postponed_checks(&mut self.cx),
            Timer::Frame(playback) => self.animations.timer_fired(playback, &mut self.cx),
        }
    }

    pub(crate) fn frame_decoded(
        &mut self,
        permit: &Permit,
        playback: PlaybackId,
        outcome: &mut FrameOutcome,
    ) {
        self.cx.queues.finish(permit);
        self.animations.frame_decoded(playback, permit.task, outcome, &mut self.cx);
    }

    pub(crate) fn result_read(
        &mut self,
        permit: &Permit,
        job: JobId,
        found: Option<&StoredResult>,
    ) {
        self.cx.queues.finish(permit);
        self.jobs.result_read(job, permit, found, &mut self.cx);
    }

    pub(crate) fn decoded(
        &mut self,
        permit: &Permit,
        job: JobId,
        result: &Result<Rendered, Error>,
    ) {
        self.cx.queues.finish(permit);
        self.jobs.decoded(job, permit, result, &mut self.cx);
    }

    pub(crate) fn previewed(&mut self, permit: &Permit, job: JobId, image: Option<&Image>) {
        self.cx.queues.finish(permit);
        self.jobs.previewed(job, permit, image, &mut self.cx);
    }

    pub(crate) fn published(&mut self, job: JobId, sent: &Image, cached: &Image) {
        self.jobs.published(job, sent, cached, &mut self.cx);
    }

    pub(crate) fn record_read(
        &mut self,
        permit: &Permit,
        source: CacheKey,
        record: Option<&Record>,
    ) {
        self.cx.queues.finish(permit);
        self.sources.record_read(source, permit.task, record);
    }

    pub(crate) fn original_read(
        &mut self,
        permit: &Permit,
        source: CacheKey,
        record: &Record,
        bytes: Option<&Bytes>,
    ) {
        self.cx.queues.finish(permit);
        self.sources.original_read(source, permit.task, record, bytes, &mut self.cx);
    }

    pub(crate) fn fetch_ended(&mut self, permit: &Permit, source: CacheKey, end: &FetchEnd) {
        self.cx.queues.finish(permit);
        self.sources.fetch_ended(source, end, &mut self.cx);
    }

    pub(crate) fn review_fetch(&mut self, source: CacheKey) {
        self.sources.review_fetch(source, &mut self.cx);
    }

    pub(crate) fn written(&mut self, write: &Write, outcome: &Result<(), Error>) {
        self.cx.queues.writes.finish();
        match write.author {
            Author::Source(source) => {
                self.sources.written(source, &write.change, outcome, &mut self.cx)
            }
            Author::Caller(_) => self.sources.disk_change_done(&write.change),
        }
    }
}

/// From a fetch that is running.
impl Machine {
    pub(crate) fn grow_body(&mut self, source: CacheKey, bytes: usize) -> bool {
        self.sources.grow_body(source, bytes, &mut self.cx)
    }

    pub(crate) fn charge_download(&mut self, permit: &Permit, bytes: usize) -> Option<Duration> {
        self.cx.queues.charge_download(permit, bytes, self.cx.now)
    }

    pub(crate) fn progressed(&mut self, source: CacheKey, progress: Progress) {
        self.sources.progressed(source, progress);
    }

    pub(crate) fn offer_prefix(&mut self, source: CacheKey, bytes: &Bytes) {
        self.sources.offer_prefix(source, bytes);
    }

    pub(crate) fn probed(&mut self, source: CacheKey, info: &SourceInfo) {
        self.sources.probed(source, info);
    }

    pub(crate) fn set_multiplexing(&mut self, origin: &Arc<str>, multiplexes: bool) {
        self.cx.queues.set_multiplexing(origin, multiplexes);
    }

    pub(crate) fn audience(&self, source: CacheKey) -> Audience {
        self.sources.audience(source)
    }
}
