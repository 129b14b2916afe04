//! Beginning the parts of a request: the main load, its thumbnails and its error requests.

use std::sync::Arc;

use super::Machine;
use super::request::{Part, PartState, Request, Told};
use crate::engine::plan::{Answer, Effect, Load, PartId, Resolve};
use crate::error::ErrorKind;
use crate::image::Image;
use crate::target::{Notice, Seat, Visibility};

impl Machine {
    /// Begins every part that is due. A paused manager still looks in memory.
    pub(super) fn advance(&mut self, seat: Seat) {
        let epoch = self.next_serial();
        let Some(request) = self.requests.get_mut(&seat) else { return };
        let Some(manager) = self.managers.get(&request.manager) else { return };
        if request.view.visibility == Visibility::Detached {
            if request.told == Told::Nothing {
                self.announce(seat, Told::Paused);
            }
            return;
        }
        let mut parts = smallvec::SmallVec::new();
        for index in 0..request.parts.len() {
            if let Some(size) = request.size(index).filter(|_| request.is_due(index)) {
                request.parts[index].state = PartState::Resolving(epoch);
                request.parts[index].reconnects = manager.reconnects;
                parts.push((index, size));
            }
        }
        let (waits_for_size, news) = (request.is_due(0), waiting_news(manager.is_running()));
        if !parts.is_empty() {
            let (spec, published) = (request.spec.clone(), self.published);
            self.effects.push(Effect::Resolve(Resolve { seat, epoch, spec, parts, published }));
        }
        if waits_for_size {
            self.announce(seat, news);
        }
    }

    /// `answers` follow the order of the question, and end at the first that is in memory.
    pub(crate) fn resolved(&mut self, question: &Resolve, answers: &[Answer]) {
        let Resolve { seat, epoch, .. } = *question;
        // Worst first: a thumbnail begins before the load that it stands in for.
        let answers =
            question.parts.iter().map(|&(index, _)| PartId { seat, index }).zip(answers).rev();
        for (part, answer) in answers.clone() {
            match answer {
                _ if !self.is_resolving(part, epoch) => {}
                Answer::Hit(image) => self.part_done(part, image),
                Answer::Stale(image, load) if !self.needs_recheck(load, image) => {
                    self.part_done(part, image)
                }
                Answer::Stale(image, _) if question.spec.is_bound => self.show(part, image),
                Answer::Failed(error) if error.kind() == ErrorKind::NoSource => {}
                _ if part.index == 0 => self.announce(seat, waiting_news(self.may_load(seat))),
                _ if !question.spec.parts[part.index].is_thumbnail => {
                    self.announce_error_request(seat)
                }
                _ => {}
            }
        }
        let mut ask_again = false;
        for (part, answer) in answers {
            match answer {
                _ if !self.is_resolving(part, epoch) => {}
                Answer::Hit(_) => {}
                Answer::Failed(error) => self.part_failed(part, error),
                _ if !self.may_load(seat) => self.set_state(part, PartState::Idle),
                Answer::Stale(image, load) => self.begin_job(part, load, Some(image)),
                // A job that ended since the cache was asked may have left this very picture there.
                Answer::Miss(load) if load.uses_memory && question.published != self.published => {
                    // Asking once more is enough, and a busy loader must not keep the caller asking.
                    let asked_again = self
                        .part(part)
                        .is_none_or(|part| std::mem::replace(&mut part.asked_again, true));
                    match asked_again || self.job_ids.contains_key(&load.job_key()) {
                        true => self.begin_job(part, load, None),
                        false => {
                            self.set_state(part, PartState::Idle);
                            ask_again = true;
                        }
                    }
                }
                Answer::Miss(load) => self.begin_job(part, load, None),
            }
        }
        // Parts that were skipped for a hit which no longer counts must not wait for ever.
        for &(index, _) in &question.parts {
            if self.is_resolving(PartId { seat, index }, epoch) {
                self.set_state(PartId { seat, index }, PartState::Idle);
                ask_again = true;
            }
        }
        if ask_again {
            self.advance(seat);
        }
    }

    /// An error request sends a target no start of its own, but it does end a pause.
    fn announce_error_request(&mut self, seat: Seat) {
        let news = waiting_news(self.may_load(seat));
        match self.requests.get_mut(&seat) {
            Some(request) if request.told == Told::Nothing && news == Told::Started => {
                request.told = news;
                self.notify(seat, Notice::StartedQuietly);
            }
            _ => self.announce(seat, news),
        }
    }

    fn begin_job(&mut self, part: PartId, load: &Arc<Load>, cached: Option<&Image>) {
        let Some(priority) = self.requests.get(&part.seat).map(|r| r.priority(part.index)) else {
            return;
        };
        if let Some(part) = self.part(part) {
            (part.asked_again, part.skips_memory) = (false, !load.uses_memory);
        }
        let (job, is_new) = self.job_for(load, cached);
        self.set_state(part, PartState::Loading(job));
        self.join(job, part, priority);
        if is_new {
            self.start_job(job);
        }
    }

    pub(super) fn retry_now(&mut self, part: PartId) {
        self.set_state(part, PartState::Idle);
        self.advance(part.seat);
    }

    /// Makes the chosen parts idle, with their retries renewed.
    pub(super) fn reset_parts(&mut self, seat: Seat, choose: impl Fn(&Request, usize) -> bool) {
        for index in 0.. {
            let Some(request) = self.requests.get_mut(&seat).filter(|r| index < r.parts.len())
            else {
                return;
            };
            if choose(request, index) {
                request.parts[index].retries = 0;
                self.set_state(PartId { seat, index }, PartState::Idle);
            }
        }
    }

    /// Every change of a part's state comes through here, so that it leaves its job or timer.
    pub(super) fn set_state(&mut self, part: PartId, state: PartState) {
        let Some(request) = self.requests.get_mut(&part.seat) else { return };
        match std::mem::replace(&mut request.parts[part.index].state, state) {
            PartState::Loading(job) => self.leave(job, part),
            PartState::BackingOff(timer) => self.cancel(timer),
            PartState::Failed(error) => self.discard(Some(error)),
            PartState::Idle | PartState::Resolving(_) | PartState::Done => {}
        }
    }

    pub(super) fn state(&self, part: PartId) -> Option<&PartState> {
        Some(&self.requests.get(&part.seat)?.parts.get(part.index)?.state)
    }

    fn part(&mut self, part: PartId) -> Option<&mut Part> {
        self.requests.get_mut(&part.seat)?.parts.get_mut(part.index)
    }

    fn is_resolving(&self, part: PartId, epoch: u64) -> bool {
        matches!(self.state(part), Some(PartState::Resolving(own)) if *own == epoch)
    }

    fn may_load(&self, seat: Seat) -> bool {
        self.requests.get(&seat).is_some_and(|request| self.is_running(request.manager))
    }
}

fn waiting_news(is_running: bool) -> Told {
    if is_running { Told::Started } else { Told::Paused }
}
