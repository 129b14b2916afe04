//! What each target, future and preload is shown and told.
//!
//! A request has parts: its main load, thumbnails and error requests. Each goes through these states,
//! and the request's [status] follows from them.
//!
//! | A part that is | On | Becomes |
//! |---|---|---|
//! | `Idle` | being due, with a size | `LookingUp` |
//! | `LookingUp`, `Hashing` | a hit | `Done` |
//! | | a stale picture, for a target | `Checking` |
//! | | the same for a local source, on a platform that postpones checks | `AwaitingCheck` |
//! | | a miss | `Loading`, or `Paused` if the request may not load |
//! | `AwaitingCheck` | the timer of the checks | `Checking`, or `Paused` |
//! | `Loading` | a stale picture from disk, for a target | `Checking` |
//! | `Loading`, `Checking` | the result | `Done` |
//! | | a failure that is to be retried on a timer | `BackingOff` |
//! | | another failure | `Outdated` if its picture still shows, else `Failed` |
//! | `Loading`, `Checking`, `BackingOff` | a stop or a pause | `Paused` |
//! | any but `Failed` | a detach or `pause_all` | `Paused`, with no picture |
//! | any but `Failed` | a new size | `Idle` |
//! | `Paused` | the request being allowed to load | `Idle` |
//! | `BackingOff` | its timer, a start or a reconnect | `Idle` |
//! | `Failed`, `Outdated` | a start or a reconnect, if that may help | `Idle` |
//! | `Failed`, `Outdated`, `Done` | an equivalent request | `Idle` |

mod inspection;
mod lookup;
mod outcomes;
mod postponed_checks;
mod request;
mod status;
#[cfg(test)]
mod tests;
mod transitions;

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use self::lookup::{Found, Lookup};
use self::postponed_checks::PostponedChecks;
use self::request::{Part, PartState, Request};
use self::status::Announced;
use super::animations::{AnimationNews, AnimationOrder};
use super::context::Context;
use super::effect::{Effect, Work};
use super::ids::{ManagerId, PartId};
use super::jobs::{JobNews, JobOrder};
use super::managers::{RequestAction, RunState};
use super::queues::TaskId;
use super::statistics::Hits;
use crate::options::{Priority, RequestSpec};
use crate::target::{Mailbox, Notice, RequestId, TargetId, TargetState};

/// The one request of every target that has one.
#[derive(Default)]
pub(super) struct Requests {
    table: FxHashMap<TargetId, Box<Request>>,
    by_manager: FxHashMap<ManagerId, FxHashSet<TargetId>>,
    outbox: Outbox,
}

/// The orders that wait for the machine to pass them on, and the totals of all requests.
#[derive(Default)]
struct Outbox {
    orders: VecDeque<Order>,
    hits: Hits,
    failures: u64,
    /// Pictures that jobs have delivered, by which a lookup tells that it may be out of date.
    pictures_made: u64,
    checks: PostponedChecks,
}

/// What a request tells the parts below it.
pub(super) enum Order {
    Job(PartId, JobOrder),
    Animation(TargetId, AnimationOrder),
}

/// A new request, as the caller's thread brings it.
pub(super) struct NewRequest<'a> {
    pub(super) target: TargetId,
    pub(super) manager: ManagerId,
    pub(super) spec: &'a Arc<RequestSpec>,
    pub(super) mailbox: &'a Arc<Mailbox>,
    pub(super) target_state: TargetState,
    /// The target's last request, if the new one is equivalent to it.
    pub(super) equivalent: Option<&'a Arc<RequestSpec>>,
}

/// What callers, targets and managers do. A call is late if the target has no request any more.
impl Requests {
    pub(super) fn new(local_check_delay: Duration) -> Self {
        let outbox =
            Outbox { checks: PostponedChecks::new(local_check_delay), ..Outbox::default() };
        Self { outbox, ..Self::default() }
    }

    /// `run_state` is `None` if the host has been destroyed, which ends the request at once.
    pub(super) fn bind(
        &mut self,
        new: &NewRequest<'_>,
        run_state: Option<RunState>,
        cx: &mut Context,
    ) {
        let NewRequest { target, manager, spec, .. } = *new;
        let can_go_on = self.table.get(&target).is_some_and(|old| {
            let must_reload =
                old.full_picture().is_some() && spec.main().options.skip_memory_cache == Some(true);
            old.manager == manager
                && !must_reload
                && new.equivalent.is_some_and(|same| Arc::ptr_eq(same, &old.spec))
        });
        if can_go_on {
            return self.edit(target, cx, |request, out, cx| request.take_over(spec, out, cx));
        }
        self.clear(target, cx);
        let mut request = Box::new(Request {
            id: RequestId::next(),
            target,
            manager,
            spec: spec.clone(),
            mailbox: new.mailbox.clone(),
            run_state: run_state.unwrap_or(RunState::Stopped),
            target_state: new.target_state,
            priority: None,
            parts: spec.parts.iter().map(|_| Part::default()).collect(),
            shown: None,
            announced: Announced::default(),
        });
        if run_state.is_none() {
            return request.notify(Notice::Cleared, cx);
        }
        request.reconcile(&mut self.outbox, cx);
        self.table.insert(target, request);
        self.by_manager.entry(manager).or_default().insert(target);
    }

    pub(super) fn clear(&mut self, target: TargetId, cx: &mut Context) {
        self.remove(target, Some(Notice::Cleared), cx);
    }

    pub(super) fn set_target_state(
        &mut self,
        target: TargetId,
        state: TargetState,
        cx: &mut Context,
    ) {
        self.edit(target, cx, |request, out, cx| {
            // Late if a change from another thread has overtaken it.
            if state.revision > request.target_state.revision {
                request.set_target_state(state, out, cx);
            }
        });
    }

    pub(super) fn set_priority(&mut self, target: TargetId, priority: Priority, cx: &mut Context) {
        self.edit(target, cx, |request, out, cx| request.set_priority(Some(priority), out, cx));
    }

    /// Does `action` to each request of a manager that is now in `run_state`.
    pub(super) fn apply(
        &mut self,
        manager: ManagerId,
        run_state: RunState,
        action: RequestAction,
        cx: &mut Context,
    ) {
        let requests =
            self.by_manager.get(&manager).into_iter().flatten().map(|target| &self.table[target]);
        let mut order = Vec::from_iter(
            requests.map(|request| (Reverse(request.rank(0)), request.id, request.target)),
        );
        // In queue order, because the first to resume takes the first free connection.
        order.sort_unstable();
        for (.., target) in order {
            match action {
                RequestAction::TellStarted => self.tell(target, Notice::HostStarted, cx),
                RequestAction::TellStopped => self.tell(target, Notice::HostStopped, cx),
                RequestAction::TellDestroyed => self.tell(target, Notice::HostDestroyed, cx),
                RequestAction::Clear => self.clear(target, cx),
                _ => self.edit(target, cx, |request, out, cx| {
                    request.run_state = run_state;
                    match action {
                        RequestAction::Retry => request.retry(out, cx),
                        RequestAction::Release => request.release(out, cx),
                        RequestAction::NoteNetworkChange => {
                            request.parts.iter_mut().for_each(|part| part.saw_network_change = true)
                        }
                        _ => {}
                    }
                }),
            }
        }
    }

    /// Called when a manager is destroyed, after its requests have been cleared.
    pub(super) fn forget_manager(&mut self, manager: ManagerId) {
        let targets = self.by_manager.remove(&manager);
        debug_assert!(
            targets.is_none_or(|targets| targets.is_empty()),
            "a request outlives its manager"
        );
    }

    /// Every change to a request comes through here, so that it is reconciled afterwards.
    fn edit(
        &mut self,
        target: TargetId,
        cx: &mut Context,
        change: impl FnOnce(&mut Request, &mut Outbox, &mut Context),
    ) {
        // Late: the request has been cleared, or has its result.
        let Some(request) = self.table.get_mut(&target) else { return };
        change(request, &mut self.outbox, cx);
        match request.is_finished() {
            true => self.remove(target, None, cx),
            false => request.reconcile(&mut self.outbox, cx),
        }
    }

    fn tell(&self, target: TargetId, notice: Notice, cx: &mut Context) {
        if let Some(request) = self.table.get(&target) {
            request.notify(notice, cx);
        }
    }

    fn remove(&mut self, target: TargetId, last_notice: Option<Notice>, cx: &mut Context) {
        if let Some(mut request) = self.table.remove(&target) {
            request.end(&mut self.outbox, cx);
            last_notice.into_iter().for_each(|notice| request.notify(notice, cx));
            self.by_manager
                .get_mut(&request.manager)
                .expect("a manager outlives its requests")
                .remove(&target);
            cx.emit(Effect::Discard(request));
        }
    }
}

/// Orders out, and news in from the parts below and the driver.
impl Requests {
    pub(super) fn poll_order(&mut self) -> Option<Order> {
        self.outbox.orders.pop_front()
    }

    pub(super) fn handle_job_news(&mut self, part: PartId, news: JobNews, cx: &mut Context) {
        self.edit(part.target, cx, |request, out, cx| {
            // Late if a better part has ended this one, earlier in the same event.
            if request.parts[part.index].state.has_job() {
                request.handle_job_news(part.index, news, out, cx);
            }
        });
    }

    pub(super) fn handle_animation_news(
        &mut self,
        target: TargetId,
        news: AnimationNews,
        cx: &mut Context,
    ) {
        let notice = match news {
            AnimationNews::Frame(image) => Notice::Frame(image),
            AnimationNews::Ended => Notice::AnimationEnded,
        };
        self.tell(target, notice, cx);
    }

    pub(super) fn looked_up(&mut self, lookup: &Lookup, answers: &[Found], cx: &mut Context) {
        self.edit(lookup.target, cx, |request, out, cx| {
            request.looked_up(lookup, answers, out, cx)
        });
    }

    /// The lookup of a part whose turn to be hashed has come.
    pub(super) fn start_task(&self, part: PartId, cx: &mut Context) -> Work {
        Work::LookUp(self.table[&part.target].lookup(&[part.index], &self.outbox, cx))
    }

    /// The answer to that lookup.
    pub(super) fn hashed(
        &mut self,
        task: TaskId,
        lookup: &Lookup,
        found: &Found,
        cx: &mut Context,
    ) {
        self.edit(lookup.target, cx, |request, out, cx| {
            // Late if the part has moved on.
            let owns_task =
                |part: &Part| matches!(part.state, PartState::Hashing(own) if own == task);
            if let Some(index) = request.parts.iter().position(owns_task) {
                request.found(index, found, lookup, out, cx);
            }
        });
    }

    pub(super) fn retry_timer_fired(&mut self, part: PartId, cx: &mut Context) {
        self.edit(part.target, cx, |request, out, cx| {
            request.set_state(part.index, PartState::Idle, out, cx)
        });
    }
}
