//! How the news of one part changes its request.

use super::request::{PartState, Request, Shown};
use super::{Order, Outbox};
use crate::engine::animations::AnimationOrder;
use crate::engine::context::Context;
use crate::engine::effect::Timer;
use crate::engine::jobs::JobNews;
use crate::error::Error;
use crate::image::Image;
use crate::target::Notice;

impl Request {
    pub(super) fn handle_job_news(
        &mut self,
        index: usize,
        news: JobNews,
        out: &mut Outbox,
        cx: &mut Context,
    ) {
        let part = &self.spec.parts[index];
        match news {
            JobNews::Progress(_) | JobNews::Preview(_) if part.is_thumbnail => {}
            JobNews::Progress(progress) => {
                self.notify(Notice::Progress { part: index, progress }, cx)
            }
            JobNews::Preview(image) => {
                // Another subscriber may be the one that asked for previews.
                if self.shown.is_none() && part.options.previews == Some(true) {
                    self.notify(Notice::Preview(image), cx);
                }
            }
            JobNews::Stale(image) => self.show_stale(index, &image, out, cx),
            JobNews::Picture(image) => {
                out.pictures_made += 1;
                self.part_done(index, &image, out, cx);
            }
            JobNews::Bytes(bytes, origin) => {
                out.hits.count(origin);
                self.set_state(index, PartState::Done, out, cx);
                self.notify(Notice::Bytes(bytes), cx);
            }
            JobNews::Stored(origin) => {
                out.hits.count(origin);
                self.set_state(index, PartState::Done, out, cx);
                self.notify(Notice::Stored, cx);
            }
            JobNews::SourceInfo(info) => {
                self.set_state(index, PartState::Done, out, cx);
                self.notify(Notice::SourceInfo(info), cx);
            }
            JobNews::Failed(error) => self.part_failed(index, &error, out, cx),
        }
    }

    /// Whether a future or a preload has its result, and so is over.
    pub(super) fn is_finished(&self) -> bool {
        !self.spec.is_bound()
            && (self.parts.iter().any(|part| matches!(part.state, PartState::Done))
                || self.failure().is_some())
    }

    pub(super) fn part_done(
        &mut self,
        index: usize,
        image: &Image,
        out: &mut Outbox,
        cx: &mut Context,
    ) {
        self.set_state(index, PartState::Done, out, cx);
        self.show(index, image, out, cx);
    }

    /// A target shows a stale picture while it is checked. Others wait for the check.
    pub(super) fn show_stale(
        &mut self,
        index: usize,
        image: &Image,
        out: &mut Outbox,
        cx: &mut Context,
    ) {
        if !self.spec.is_bound() {
            return;
        }
        if self.parts[index].state.has_job() {
            self.set_state(index, PartState::Checking, out, cx);
        }
        // Before the picture, so that the target never takes it for the last word.
        self.announce_check(cx);
        self.show(index, image, out, cx);
    }

    /// Puts a part's picture on show, and ends the parts that could only do worse.
    fn show(&mut self, index: usize, image: &Image, out: &mut Outbox, cx: &mut Context) {
        self.reset_parts(PartState::Idle, |_, other| other > index, out, cx);
        if self.shown.as_ref().is_some_and(|shown| shown.part == index && shown.image.ptr_eq(image))
        {
            return;
        }
        let is_first = self.shown.is_none();
        self.take_picture_away(out, cx);
        out.hits.count(image.origin());
        self.notify(Notice::Ready { part: index, image: image.clone(), is_first }, cx);
        self.announced.note_picture();
        let animation =
            image.animation().filter(|_| self.spec.is_bound() && image.identity().is_some());
        if let Some(animation) = &animation {
            let plays = self.spec.parts[index].options.plays.unwrap_or(animation.plays());
            out.orders.push_back(Order::Animation(
                self.target,
                AnimationOrder::Join(image.clone(), plays),
            ));
        }
        self.shown =
            Some(Shown { part: index, image: image.clone(), is_playing: animation.map(|_| false) });
    }

    pub(super) fn take_picture_away(&mut self, out: &mut Outbox, cx: &mut Context) {
        self.leave_animation(out);
        cx.discard(self.shown.take());
    }

    pub(super) fn leave_animation(&mut self, out: &mut Outbox) {
        if self.shown.as_mut().and_then(|shown| shown.is_playing.take()).is_some() {
            out.orders.push_back(Order::Animation(self.target, AnimationOrder::Leave));
        }
    }

    /// A failure leaves the part's own picture showing, unless a check found its source gone.
    pub(super) fn part_failed(
        &mut self,
        index: usize,
        error: &Error,
        out: &mut Outbox,
        cx: &mut Context,
    ) {
        if self.try_again(index, error, out, cx) {
            return;
        }
        out.failures += 1;
        let shows_own =
            |request: &Self| request.shown.as_ref().is_some_and(|shown| shown.part == index);
        if shows_own(self)
            && matches!(self.parts[index].state, PartState::Checking)
            && error.means_gone()
        {
            self.take_picture_away(out, cx);
        }
        let state = if shows_own(self) { PartState::Outdated } else { PartState::Failed };
        self.set_state(index, state(error.clone()), out, cx);
        let is_first = self.shown.is_none();
        let verdict = self.failure().filter(|_| is_first && !self.spec.parts[index].is_thumbnail);
        if verdict.is_some() {
            self.announced.note_verdict();
        }
        self.notify(Notice::Failed { part: index, error: error.clone(), is_first, verdict }, cx);
    }

    /// Arranges another attempt, if the network changed during this one or the policy asks for it.
    fn try_again(
        &mut self,
        index: usize,
        error: &Error,
        out: &mut Outbox,
        cx: &mut Context,
    ) -> bool {
        let part = &self.parts[index];
        if !self.may_load() {
            return false;
        }
        if part.saw_network_change && (error.is_temporary() || error.may_be_login_page()) {
            self.set_state(index, PartState::Idle, out, cx);
            return true;
        }
        let policy = self.spec.parts[index].options.retry.unwrap_or_default();
        let Some(delay) = policy.delay(part.retries, error) else { return false };
        self.parts[index].retries += 1;
        let timer = cx.set_timer(delay, Timer::Retry(self.part_id(index)));
        self.set_state(index, PartState::BackingOff(timer), out, cx);
        true
    }
}
