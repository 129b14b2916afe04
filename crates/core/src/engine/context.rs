//! What every part of the machine may use while it handles an event.

use std::time::{Duration, SystemTime};

use super::config::EngineSettings;
use super::effect::{Effect, Timer, Write};
use super::ids::Owner;
use super::queues::{Queues, TaskId};
use crate::cancel::Cancel;

/// The time of the event, the queues below all parts, and the effects for the driver.
pub(super) struct Context {
    pub(super) now: SystemTime,
    pub(super) queues: Queues<Owner, Write>,
    effects: Vec<Effect>,
    last_serial: u64,
}

impl Context {
    pub(super) fn new(settings: &EngineSettings) -> Self {
        Self {
            now: SystemTime::UNIX_EPOCH,
            queues: Queues::new(settings.concurrency, settings.body_memory_bytes),
            effects: Vec::new(),
            last_serial: 0,
        }
    }

    /// A number higher than all before it, for an id or an age.
    pub(super) fn next_serial(&mut self) -> u64 {
        self.last_serial += 1;
        self.last_serial
    }

    pub(super) fn emit(&mut self, effect: Effect) {
        self.effects.push(effect);
    }

    pub(super) fn take_effects(&mut self) -> Vec<Effect> {
        std::mem::take(&mut self.effects)
    }

    /// Has values dropped outside the engine's lock, because a drop may run the user's code.
    pub(super) fn discard<T: Send + 'static>(&mut self, values: impl IntoIterator<Item = T>) {
        self.effects.extend(values.into_iter().map(|value| Effect::Discard(Box::new(value))));
    }

    /// Takes a task out of its queue, or tells it to stop if it runs. One that runs still reports back.
    pub(super) fn cancel_task(&mut self, task: TaskId) {
        if let Some(flag) = self.queues.cancel(task) {
            self.emit(Effect::Wake(flag));
        }
    }

    /// Sets a timer, and returns the flag that cancels it.
    pub(super) fn set_timer(&mut self, delay: Duration, timer: Timer) -> Cancel {
        let flag = Cancel::default();
        self.emit(Effect::Sleep(delay, flag.clone(), timer));
        flag
    }

    pub(super) fn cancel_timer(&mut self, flag: Cancel) {
        flag.raise();
        self.emit(Effect::Wake(flag));
    }
}
