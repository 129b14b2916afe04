//! Memory hits whose file is checked a moment later, all together.
//!
//! Beginning a check wakes another thread, which costs the caller more than the hit itself. A row
//! that has scrolled away by then needs no check at all.

use std::time::Duration;

use super::Requests;
use super::request::PartState;
use crate::engine::context::Context;
use crate::engine::effect::Timer;
use crate::engine::ids::PartId;
use crate::engine::load::Load;

/// The parts that became `AwaitingCheck` since the timer was set. It is set while there are any.
#[derive(Default)]
pub(super) struct PostponedChecks {
    /// With zero, nothing is postponed.
    delay: Duration,
    parts: Vec<PartId>,
}

impl PostponedChecks {
    pub(super) fn new(delay: Duration) -> Self {
        Self { delay, parts: Vec::new() }
    }

    pub(super) fn applies_to(&self, load: &Load) -> bool {
        !self.delay.is_zero() && load.is_local()
    }

    pub(super) fn add(&mut self, part: PartId, cx: &mut Context) {
        if self.parts.is_empty() {
            cx.set_timer(self.delay, Timer::PostponedChecks);
        }
        if self.parts.last() != Some(&part) {
            self.parts.push(part);
        }
    }
}

impl Requests {
    /// Called when the timer fires.
    pub(crate) fn begin_postponed_checks(&mut self, cx: &mut Context) {
        for PartId { target, index } in std::mem::take(&mut self.outbox.checks.parts) {
            self.edit(target, cx, |request, out, cx| {
                // Late if the part has moved on, or the target has another request.
                if let Some(PartState::AwaitingCheck(load)) =
                    request.parts.get(index).map(|part| part.state.clone())
                {
                    let shown = request.shown.as_ref().expect("only a picture on show is checked");
                    request.check(index, &load, &shown.image.clone(), out, cx);
                }
            });
        }
    }
}
