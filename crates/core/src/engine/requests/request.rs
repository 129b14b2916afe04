//! The state of one request, and what follows from it.

use std::sync::Arc;

use smallvec::SmallVec;

use super::status::Announced;
use super::{Order, Outbox};
use crate::cancel::Cancel;
use crate::engine::context::Context;
use crate::engine::effect::Effect;
use crate::engine::ids::{ManagerId, PartId};
use crate::engine::jobs::JobOrder;
use crate::engine::load::Load;
use crate::engine::managers::RunState;
use crate::engine::queues::{Rank, TaskId};
use crate::error::Error;
use crate::image::Image;
use crate::options::{Consumer, Output, Priority, RequestSpec};
use crate::source::SourceKind;
use crate::target::{
    Mailbox, Notice, Notification, RequestId, TargetId, TargetSize, TargetState, Visibility,
};

/// What one target, future or preload has asked for, and how far each part of that is.
pub(super) struct Request {
    pub(super) id: RequestId,
    pub(super) target: TargetId,
    pub(super) manager: ManagerId,
    pub(super) spec: Arc<RequestSpec>,
    pub(super) mailbox: Arc<Mailbox>,
    pub(super) run_state: RunState,
    pub(super) target_state: TargetState,
    /// Set after the request was made, and wins over its options.
    pub(super) priority: Option<Priority>,
    pub(super) parts: SmallVec<[Part; 1]>,
    pub(super) shown: Option<Shown>,
    pub(super) announced: Announced,
}

/// The picture on show. Holding it here keeps it counted as in use.
pub(super) struct Shown {
    pub(super) part: usize,
    pub(super) image: Image,
    /// What its playback was last told about the target being visible. `None` if it has none.
    pub(super) is_playing: Option<bool>,
}

/// The progress of the main load, a thumbnail or an error request.
#[derive(Default)]
pub(super) struct Part {
    pub(super) state: PartState,
    /// Timed retries so far.
    pub(super) retries: u32,
    /// The network has changed since its last attempt began, so a failure may not repeat.
    pub(super) saw_network_change: bool,
    /// The memory cache has been asked a second time in this attempt.
    pub(super) has_looked_again: bool,
}

/// Where a part stands. The [module](super) has the table of transitions.
#[derive(Clone, Default)]
pub(super) enum PartState {
    /// It begins as soon as it is due.
    #[default]
    Idle,
    /// Waits for the lookup with this serial.
    LookingUp(u64),
    /// Waits for a lookup on another thread, because its source is large.
    Hashing(TaskId),
    /// Waits until the request may load.
    Paused,
    /// Subscribes to a job.
    Loading,
    /// Shows a stale picture, whose check is [postponed](super::postponed_checks).
    AwaitingCheck(Arc<Load>),
    /// Subscribes to a job, which checks the stale picture that it shows.
    Checking,
    /// Waits for the timer of a retry.
    BackingOff(Cancel),
    Done,
    /// Its picture still shows, but a check or a load at a new size has failed.
    Outdated(Error),
    Failed(Error),
}

impl PartState {
    pub(super) fn has_job(&self) -> bool {
        matches!(self, Self::Loading | Self::Checking)
    }
}

impl Request {
    pub(super) fn may_load(&self) -> bool {
        self.run_state == RunState::Running && !self.is_detached()
    }

    pub(super) fn is_detached(&self) -> bool {
        self.target_state.visibility == Visibility::Detached
    }

    pub(super) fn rank(&self, index: usize) -> Rank {
        let part = &self.spec.parts[index];
        let priority = match self.priority {
            Some(priority) if part.is_thumbnail => priority.raised(),
            Some(priority) => priority,
            None => part.priority(),
        };
        let only_fills_caches = self.spec.consumer == Consumer::Cache
            || self.spec.output == Output::Stored
            || part.options.ranks_as_preload == Some(true);
        Rank::of(priority, only_fills_caches)
    }

    /// Whether a part should begin: its turn has come, and it is no worse than what is on show.
    pub(super) fn is_due(&self, index: usize) -> bool {
        matches!(self.parts[index].state, PartState::Idle)
            && self.spec.parts[index].after.is_none_or(|earlier| self.error(earlier).is_some())
            && self.shown.as_ref().is_none_or(|shown| index <= shown.part)
    }

    /// The size to load a part for. It is `Unknown` while the target has none.
    pub(super) fn size(&self, index: usize) -> TargetSize {
        let part = &self.spec.parts[index];
        match (part.options.size, self.target_state.size) {
            (Some(own), _) => own,
            // With no source there is nothing to wait for.
            (None, TargetSize::Unknown) if matches!(part.source.0, SourceKind::None) => {
                TargetSize::Original
            }
            (None, size) => size,
        }
    }

    pub(super) fn error(&self, index: usize) -> Option<&Error> {
        if let PartState::Failed(error) = &self.parts[index].state { Some(error) } else { None }
    }

    /// What is on show, unless that is a thumbnail.
    pub(super) fn full_picture(&self) -> Option<&Shown> {
        self.shown.as_ref().filter(|shown| !self.spec.parts[shown.part].is_thumbnail)
    }

    pub(super) fn part_id(&self, index: usize) -> PartId {
        PartId { target: self.target, index }
    }

    /// Every change of a part's state comes through here, so that it leaves its job, task or timer.
    pub(super) fn set_state(
        &mut self,
        index: usize,
        state: PartState,
        out: &mut Outbox,
        cx: &mut Context,
    ) {
        let keeps_job = state.has_job();
        match std::mem::replace(&mut self.parts[index].state, state) {
            PartState::Loading | PartState::Checking if keeps_job => {}
            PartState::Loading | PartState::Checking => {
                out.orders.push_back(Order::Job(self.part_id(index), JobOrder::Unsubscribe));
            }
            // A task that has reported back is no longer in the queues.
            PartState::Hashing(task) if cx.queues.contains(task) => cx.cancel_task(task),
            PartState::AwaitingCheck(load) => cx.discard([load]),
            PartState::BackingOff(timer) => cx.cancel_timer(timer),
            PartState::Outdated(error) | PartState::Failed(error) => cx.discard([error]),
            PartState::Idle
            | PartState::LookingUp(_)
            | PartState::Hashing(_)
            | PartState::Paused
            | PartState::Done => {}
        }
    }

    /// Makes the chosen parts `Idle` or `Paused`, from where they begin afresh with their retries renewed.
    pub(super) fn reset_parts(
        &mut self,
        to: PartState,
        choose: impl Fn(&Self, usize) -> bool,
        out: &mut Outbox,
        cx: &mut Context,
    ) {
        for index in 0..self.parts.len() {
            if choose(self, index) {
                self.parts[index].retries = 0;
                self.set_state(index, to.clone(), out, cx);
            }
        }
    }

    pub(super) fn notify(&self, notice: Notice, cx: &mut Context) {
        let notification = Notification { request: self.id, spec: self.spec.clone(), notice };
        cx.emit(Effect::Notify(self.mailbox.clone(), Some(notification)));
    }
}
