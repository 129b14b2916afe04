//! How the end of one part changes its request.

use super::Machine;
use super::request::{PartState, Told};
use crate::bytes::Bytes;
use crate::cancel::Cancel;
use crate::engine::plan::{Effect, PartId, Timer};
use crate::error::Error;
use crate::image::{Image, Origin};
use crate::target::{Notice, Seat};

impl Machine {
    pub(super) fn part_done(&mut self, part: PartId, image: &Image) {
        self.set_state(part, PartState::Done);
        self.show(part, image);
        self.end_unless_bound(part.seat);
    }

    pub(super) fn bytes_done(&mut self, part: PartId, bytes: &Bytes, origin: Origin) {
        self.totals.hits.count(origin);
        self.notify(part.seat, Notice::Bytes(bytes.clone()));
        self.forget(part.seat);
    }

    /// Puts a part's picture on show, and ends the parts that could only do worse.
    pub(super) fn show(&mut self, part: PartId, image: &Image) {
        let PartId { seat, index } = part;
        self.reset_parts(seat, |_, other| other > index);
        let Some(request) = self.requests.get_mut(&seat) else { return };
        if request.shown.as_ref().is_some_and(|(shown, old)| *shown == index && old.ptr_eq(image)) {
            return;
        }
        request.told = Told::Ready;
        let before = request.shown.replace((index, image.clone()));
        let is_first = before.is_none();
        self.discard(before);
        self.totals.hits.count(image.origin());
        self.notify(seat, Notice::Ready { part: index, image: image.clone(), is_first });
        self.begin_playback(seat);
    }

    pub(super) fn part_failed(&mut self, part: PartId, error: &Error) {
        if error.is_temporary() && self.try_again(part, error) {
            return;
        }
        let PartId { seat, index } = part;
        self.totals.failures += 1;
        self.set_state(part, PartState::Failed(error.clone()));
        self.advance(seat);
        let Some(request) = self.requests.get_mut(&seat) else { return };
        let is_first = request.shown.is_none();
        let verdict =
            request.verdict().filter(|_| is_first && !request.spec.parts[index].is_thumbnail);
        let is_over = verdict.is_some();
        if is_over {
            request.told = Told::Failed;
        }
        self.notify(seat, Notice::Failed { part: index, error: error.clone(), is_first, verdict });
        if is_over {
            self.end_unless_bound(seat);
        }
    }

    /// Arranges another attempt, if the network came back during this one or the policy asks for it.
    fn try_again(&mut self, part: PartId, error: &Error) -> bool {
        let Some(request) = self.requests.get_mut(&part.seat) else { return false };
        let Some(manager) = self.managers.get(&request.manager).filter(|m| m.is_running()) else {
            return false;
        };
        let state = &mut request.parts[part.index];
        if state.reconnects != manager.reconnects {
            self.retry_now(part);
            return true;
        }
        let policy = request.spec.parts[part.index].options.retry.unwrap_or_default();
        let Some(delay) = policy.delay(state.retries, error) else { return false };
        state.retries += 1;
        let timer = Cancel::default();
        self.set_state(part, PartState::BackingOff(timer.clone()));
        self.effects.push(Effect::Sleep(delay, timer, Timer::Retry(part)));
        true
    }

    fn end_unless_bound(&mut self, seat: Seat) {
        if self.requests.get(&seat).is_some_and(|request| !request.spec.is_bound) {
            self.forget(seat);
        }
    }
}
