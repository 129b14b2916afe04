//! The router between the engine's parts: events in, effects out. It decides nothing itself.

mod events;
mod invariants;

use std::time::SystemTime;

use super::animations::Animations;
use super::config::EngineSettings;
use super::context::Context;
use super::effect::Effect;
use super::ids::Owner;
use super::jobs::Jobs;
use super::managers::Managers;
use super::requests::{Order, Requests};
use super::sources::Sources;
use super::statistics::Statistics;

/// All the engine's state. The driver keeps it under one lock.
pub(super) struct Machine {
    managers: Managers,
    requests: Requests,
    jobs: Jobs,
    animations: Animations,
    sources: Sources,
    cx: Context,
    events_since_check: usize,
}

impl Machine {
    pub(super) fn new(settings: &EngineSettings) -> Self {
        Self {
            managers: Managers::default(),
            requests: Requests::new(settings.local_check_delay),
            jobs: Jobs::default(),
            animations: Animations::new(),
            sources: Sources::new(settings.partial_download_bytes),
            cx: Context::new(settings),
            events_since_check: 0,
        }
    }

    /// Handles one event at time `now` with all that follows from it, and returns the effects.
    pub(super) fn handle<R>(
        &mut self,
        now: SystemTime,
        event: impl FnOnce(&mut Self) -> R,
    ) -> (R, Vec<Effect>) {
        self.cx.now = now;
        let result = event(self);
        (result, self.settle())
    }

    fn settle(&mut self) -> Vec<Effect> {
        while self.pass_one_message() || self.start_one_task() {}
        while let Some(flag) = self.cx.queues.interrupt_next() {
            self.cx.emit(Effect::Wake(flag));
        }
        if let Some(write) = self.cx.queues.writes.start_next() {
            self.cx.emit(Effect::Write(Box::new(write)));
        }
        self.check_invariants_in_tests();
        self.cx.take_effects()
    }

    /// Orders go all the way down before any news comes up, and lower news comes first. So a source
    /// never answers a need that its job has given up.
    fn pass_one_message(&mut self) -> bool {
        let cx = &mut self.cx;
        if let Some(order) = self.requests.poll_order() {
            match order {
                Order::Job(part, order) => self.jobs.handle_order(part, order, cx),
                Order::Animation(target, order) => self.animations.handle_order(target, order, cx),
            }
        } else if let Some((source, job, order)) = self.jobs.poll_order() {
            self.sources.handle_order(source, job, order, cx);
        } else if let Some((job, answer)) = self.sources.poll_answer(cx) {
            self.jobs.handle_answer(job, answer, cx);
        } else if let Some((target, news)) = self.animations.poll_news() {
            self.requests.handle_animation_news(target, news, cx);
        } else if let Some((part, news)) = self.jobs.poll_news() {
            self.requests.handle_job_news(part, news, cx);
        } else {
            return false;
        }
        true
    }

    /// Asks the owner of the next task that may run what it is to do.
    fn start_one_task(&mut self) -> bool {
        let cx = &mut self.cx;
        let Some((owner, permit)) = cx.queues.start_next() else { return false };
        cx.queues.note_start(&permit, cx.now);
        let work = match owner {
            Owner::Part(part) => Some(self.requests.start_task(part, cx)),
            Owner::Job(job) => Some(self.jobs.start_task(job, permit.task)),
            Owner::Playback(playback) => Some(self.animations.start_task(playback, cx)),
            Owner::Source(source) => self.sources.start_task(source, permit.task, cx),
        };
        match work {
            Some(work) => cx.emit(Effect::Start(Box::new((permit, work)))),
            None => cx.queues.finish(&permit),
        }
        true
    }

    /// The figures that the parts know. The driver adds the rest.
    pub(super) fn statistics(&self) -> Statistics {
        let queues = &self.cx.queues;
        Statistics {
            hits: self.requests.hits(),
            failures: self.requests.failures(),
            fetches: self.sources.remote_fetches(),
            requests: self.requests.len(),
            jobs: self.jobs.len(),
            animations: self.animations.len(),
            downloads: queues.running_downloads(),
            decodes: queues.running_decodes(),
            disk_writes: queues.writes.len(),
            disk_write_bytes: queues.writes.bytes(),
            body_bytes: queues.bodies.used(),
            animation_bytes: self.animations.memory_bytes(),
            partial_download_bytes: self.sources.unused_download_bytes(),
            ..Statistics::default()
        }
    }
}
