//! How a part begins: with a look in the memory cache.
//!
//! That runs the user's models and caches, so the driver does it outside the lock and reports back.

use std::sync::Arc;

use smallvec::SmallVec;

use super::request::{PartState, Request};
use super::{Order, Outbox};
use crate::engine::context::Context;
use crate::engine::effect::Effect;
use crate::engine::ids::Owner;
use crate::engine::jobs::{JobOrder, Subscription};
use crate::engine::load::Load;
use crate::engine::queues::Lane;
use crate::error::{Error, ErrorKind};
use crate::image::Image;
use crate::options::{Consumer, RequestSpec};
use crate::size::Size;
use crate::target::{TargetId, TargetSize};

/// The question about a request's due parts.
pub(crate) struct Lookup {
    pub(super) target: TargetId,
    /// Parts that no longer wait for this serial ignore the answer.
    serial: u64,
    pub(crate) spec: Arc<RequestSpec>,
    /// Each part, best first, with its size. Those after one that is in memory need no answer.
    pub(crate) parts: SmallVec<[(usize, Option<Size>); 2]>,
    /// The picture on show. It counts as in memory, even if the cache may not keep it.
    pub(crate) shown: Option<Image>,
    /// How many pictures jobs had made when the question was put.
    pictures_made: u64,
}

/// The answer about one part.
pub(crate) enum Found {
    Hit(Image),
    /// In memory, but to be checked with its source.
    Stale(Image, Arc<Load>),
    Miss(Arc<Load>),
    /// Its key is a hash of so many bytes that the caller's thread must not work it out.
    TooLargeToHashHere,
    Failed(Error),
}

impl Request {
    pub(super) fn look_up_due_parts(&mut self, out: &Outbox, cx: &mut Context) {
        let due = (0..self.parts.len())
            .filter(|&index| self.is_due(index) && self.size(index) != TargetSize::Unknown);
        let due: SmallVec<[usize; 2]> = due.collect();
        if !due.is_empty() {
            let lookup = self.lookup(&due, out, cx);
            for index in due {
                self.parts[index].state = PartState::LookingUp(lookup.serial);
                self.parts[index].saw_network_change = false;
            }
            cx.emit(Effect::LookUp(lookup));
        }
    }

    pub(super) fn lookup(&self, parts: &[usize], out: &Outbox, cx: &mut Context) -> Lookup {
        let pixels =
            |index| if let TargetSize::Pixels(size) = self.size(index) { Some(size) } else { None };
        Lookup {
            target: self.target,
            serial: cx.next_serial(),
            spec: self.spec.clone(),
            parts: parts.iter().map(|&index| (index, pixels(index))).collect(),
            shown: self.shown.as_ref().map(|shown| shown.image.clone()),
            pictures_made: out.pictures_made,
        }
    }

    /// `answers` follow the order of the question.
    pub(super) fn looked_up(
        &mut self,
        lookup: &Lookup,
        answers: &[Found],
        out: &mut Outbox,
        cx: &mut Context,
    ) {
        // Late for a part that was resized, released or ended while the driver looked.
        let waits = |request: &Self, index: usize| {
            request.parts.get(index).is_some_and(
                |part| matches!(part.state, PartState::LookingUp(own) if own == lookup.serial),
            )
        };
        // Worst first: a thumbnail begins before the load that it stands in for.
        for (&(index, _), found) in lookup.parts.iter().zip(answers).rev() {
            if waits(self, index) {
                self.found(index, found, lookup, out, cx);
            }
        }
        // Parts that were passed over for a hit which no longer counts must ask again.
        self.reset_parts(PartState::Idle, waits, out, cx);
    }

    pub(super) fn found(
        &mut self,
        index: usize,
        found: &Found,
        lookup: &Lookup,
        out: &mut Outbox,
        cx: &mut Context,
    ) {
        match found {
            Found::Hit(image) => self.part_done(index, image, out, cx),
            Found::Stale(image, load) if self.spec.is_bound() && out.checks.applies_to(load) => {
                self.set_state(index, PartState::AwaitingCheck(load.clone()), out, cx);
                out.checks.add(self.part_id(index), cx);
                self.show_stale(index, image, out, cx);
            }
            Found::Stale(image, load) => self.check(index, load, image, out, cx),
            // A job that ended since the cache was asked may have left this very picture there.
            // Asking once more is enough, and a busy loader must not keep the caller asking.
            Found::Miss(load)
                if load.uses_memory
                    && lookup.pictures_made != out.pictures_made
                    && !self.parts[index].has_looked_again =>
            {
                self.parts[index].has_looked_again = true;
                self.set_state(index, PartState::Idle, out, cx);
            }
            Found::Miss(load) => self.subscribe(index, load, None, out, cx),
            Found::TooLargeToHashHere => {
                let age = cx.next_serial();
                let task = cx.queues.enqueue(
                    Owner::Part(self.part_id(index)),
                    Lane::CacheReads,
                    self.rank(index),
                    age,
                );
                self.set_state(index, PartState::Hashing(task), out, cx);
            }
            Found::Failed(error) => {
                // Only a request with no source fails without having started.
                if error.kind() != ErrorKind::NoSource
                    && !self.spec.parts[index].is_thumbnail
                    && self.shown.is_none()
                {
                    self.announce_status(self.waiting_status(), cx);
                }
                self.part_failed(index, error, out, cx);
            }
        }
    }

    /// Has a job ask the source whether `picture` is still current.
    pub(super) fn check(
        &mut self,
        index: usize,
        load: &Arc<Load>,
        picture: &Image,
        out: &mut Outbox,
        cx: &mut Context,
    ) {
        self.subscribe(index, load, Some(picture), out, cx);
        self.show_stale(index, picture, out, cx);
    }

    fn subscribe(
        &mut self,
        index: usize,
        load: &Arc<Load>,
        picture: Option<&Image>,
        out: &mut Outbox,
        cx: &mut Context,
    ) {
        self.parts[index].has_looked_again = false;
        if !self.may_load() {
            return self.set_state(index, PartState::Paused, out, cx);
        }
        self.set_state(index, PartState::Loading, out, cx);
        let subscription = Subscription {
            load: load.clone(),
            rank: self.rank(index),
            // A preload brings a stale picture into memory early, for the target that follows it.
            takes_stale: self.spec.consumer != Consumer::Future,
            picture: picture.cloned(),
        };
        out.orders.push_back(Order::Job(self.part_id(index), JobOrder::Subscribe(subscription)));
    }
}
