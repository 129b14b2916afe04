//! What hosts, targets and callers do to a whole request: pause, resume, resize, bind again.

use std::sync::Arc;

use super::request::{PartState, Request};
use super::{Order, Outbox};
use crate::engine::animations::AnimationOrder;
use crate::engine::context::Context;
use crate::engine::jobs::JobOrder;
use crate::engine::managers::RunState;
use crate::image::Origin;
use crate::options::{Priority, RequestSpec};
use crate::target::{Notice, TargetSize, TargetState, Visibility};

impl Request {
    /// Brings the parts, the status and the animation in line with what the request may do now.
    /// It runs after every change, which is why no change can leave a request stuck.
    pub(super) fn reconcile(&mut self, out: &mut Outbox, cx: &mut Context) {
        if self.may_load() {
            let is_paused = |request: &Self, index: usize| {
                matches!(request.parts[index].state, PartState::Paused)
            };
            self.reset_parts(PartState::Idle, is_paused, out, cx);
        } else {
            let is_under_way = |request: &Self, index: usize| {
                matches!(
                    request.parts[index].state,
                    PartState::Loading | PartState::Checking | PartState::BackingOff(_)
                )
            };
            self.reset_parts(PartState::Paused, is_under_way, out, cx);
        }
        // A paused request still looks in memory.
        if !self.is_detached() {
            self.look_up_due_parts(out, cx);
        }
        self.announce(cx);

        let is_visible = self.run_state != RunState::Stopped
            && self.target_state.visibility == Visibility::Visible;
        if let Some(is_playing) = self.shown.as_mut().and_then(|shown| shown.is_playing.as_mut())
            && std::mem::replace(is_playing, is_visible) != is_visible
        {
            out.orders
                .push_back(Order::Animation(self.target, AnimationOrder::SetVisible(is_visible)));
        }
    }

    /// Begins again what failed for a reason that may have passed, and cuts retry timers short.
    pub(super) fn retry(&mut self, out: &mut Outbox, cx: &mut Context) {
        let is_worth_retrying = |request: &Self, index: usize| {
            let part = &request.parts[index];
            let is_needed = request.full_picture().is_none_or(|shown| shown.part == index);
            is_needed
                && match &part.state {
                    PartState::Failed(error) | PartState::Outdated(error) => {
                        error.is_temporary()
                            || (error.may_be_login_page() && part.saw_network_change)
                    }
                    state => matches!(state, PartState::BackingOff(_)),
                }
        };
        self.reset_parts(PartState::Idle, is_worth_retrying, out, cx);
    }

    /// Stops all loads and lets go of the picture, until the request may load again. A failure stays.
    pub(super) fn release(&mut self, out: &mut Outbox, cx: &mut Context) {
        self.reset_parts(
            PartState::Paused,
            |request, index| request.error(index).is_none(),
            out,
            cx,
        );
        self.take_picture_away(out, cx);
    }

    pub(super) fn set_target_state(
        &mut self,
        mut state: TargetState,
        out: &mut Outbox,
        cx: &mut Context,
    ) {
        // A target that collapses for a moment is not worth a reload.
        if state.size == TargetSize::Unknown {
            state.size = self.target_state.size;
        }
        let before = std::mem::replace(&mut self.target_state, state);
        if state.size != before.size {
            let follows_target = |request: &Self, index: usize| {
                request.spec.parts[index].options.size.is_none() && request.error(index).is_none()
            };
            self.reset_parts(PartState::Idle, follows_target, out, cx);
        }
        match (before.visibility, state.visibility) {
            (_, Visibility::Detached) => self.release(out, cx),
            (Visibility::Detached, _) => {
                self.reset_parts(
                    PartState::Idle,
                    |request, index| request.error(index).is_none(),
                    out,
                    cx,
                );
                self.retry(out, cx);
            }
            _ => {}
        }
    }

    pub(super) fn set_priority(
        &mut self,
        priority: Option<Priority>,
        out: &mut Outbox,
        cx: &mut Context,
    ) {
        self.priority = priority;
        for (index, part) in self.parts.iter().enumerate() {
            if let PartState::Hashing(task) = part.state {
                cx.queues.set_rank(task, self.rank(index));
            } else if part.state.has_job() {
                out.orders.push_back(Order::Job(
                    self.part_id(index),
                    JobOrder::SetRank(self.rank(index)),
                ));
            }
        }
    }

    /// Goes on with the listeners and priority of an equivalent request. Being asked for again is
    /// the moment to retry a failure, and to notice that a picture's source has changed.
    pub(super) fn take_over(
        &mut self,
        spec: &Arc<RequestSpec>,
        out: &mut Outbox,
        cx: &mut Context,
    ) {
        cx.discard([std::mem::replace(&mut self.spec, spec.clone())]);
        self.set_priority(None, out, cx);
        if let Some(shown) = self.full_picture() {
            out.hits.count(Origin::Memory);
            let image = shown.image.clone().with_origin(Origin::Memory);
            self.notify(Notice::Ready { part: shown.part, image, is_first: true }, cx);
            if shown.is_playing.is_some() {
                out.orders.push_back(Order::Animation(self.target, AnimationOrder::RepeatFrame));
            }
        }
        let begins_again = |request: &Self, index: usize| {
            use PartState::{Done, Failed, Outdated, Paused};
            match (request.full_picture(), &request.parts[index].state) {
                (Some(shown), state) => {
                    shown.part == index && matches!(state, Done | Outdated(_) | Paused)
                }
                (None, state) => matches!(state, Failed(_) | Paused),
            }
        };
        self.reset_parts(PartState::Idle, begins_again, out, cx);
    }

    /// Leaves all jobs, timers and animations, before the request leaves the table.
    pub(super) fn end(&mut self, out: &mut Outbox, cx: &mut Context) {
        self.reset_parts(PartState::Idle, |_, _| true, out, cx);
        self.announce_check(cx);
        self.leave_animation(out);
    }
}
