//! Moving work through the queues: queued, running, finished or cancelled.

use std::sync::Arc;

use super::Machine;
use crate::cancel::Cancel;
use crate::engine::plan::{Effect, Input, JobId, Permit, SourceKey, Timer};
use crate::engine::queue::Place;
use crate::record::Record;
use crate::target::Seat;

/// What a job, a source or a playback is doing.
#[derive(Debug, Default)]
pub(super) enum Activity {
    #[default]
    Idle,
    Queued(Place),
    Running(Cancel),
}

impl Activity {
    pub(super) fn is_idle(&self) -> bool {
        matches!(self, Self::Idle)
    }
}

/// Work that waits its turn. Its owner fills in the details when it starts.
pub(super) enum Step {
    ReadRecord(SourceKey),
    ReadOriginal(SourceKey),
    Fetch(SourceKey),
    ReadResult(JobId, Arc<Record>),
    Decode(JobId, Input),
    Preview(JobId),
    NextFrame(Seat),
}

impl Machine {
    pub(super) fn start_work(&mut self) {
        while let Some((lane, step)) = self.scheduler.start_next(self.writes.bytes()) {
            let cancel = Cancel::default();
            let running = Activity::Running(cancel.clone());
            let work = match step {
                Step::ReadRecord(key) | Step::ReadOriginal(key) | Step::Fetch(key) => {
                    self.start_source_step(key, &step, running)
                }
                Step::ReadResult(id, _) | Step::Decode(id, _) => {
                    self.start_job_step(id, step, running)
                }
                Step::Preview(id) => self.start_preview(id, running),
                Step::NextFrame(seat) => self.start_frame(seat, running),
            };
            match work {
                Some(work) => {
                    self.effects.push(Effect::Start(Box::new((Permit { lane, cancel }, work))))
                }
                None => self.scheduler.finish(&lane),
            }
        }
    }

    /// Frees the place of work that has ended. Returns whether its result is still wanted.
    pub(super) fn finish(&mut self, permit: &Permit) -> bool {
        self.scheduler.finish(&permit.lane);
        !permit.cancel.is_raised()
    }

    pub(super) fn abandon(&mut self, activity: Activity) {
        match activity {
            Activity::Idle => {}
            Activity::Queued(place) => {
                let step = self.scheduler.withdraw(&place);
                self.discard(step.filter(|(step, _)| matches!(step, Step::Decode(..))));
            }
            Activity::Running(cancel) => self.cancel(cancel),
        }
    }

    pub(super) fn cancel(&mut self, cancel: Cancel) {
        cancel.raise();
        self.effects.push(Effect::Wake(cancel));
    }

    pub(crate) fn timer_fired(&mut self, timer: Timer, cancel: &Cancel) {
        match timer {
            _ if cancel.is_raised() => {}
            Timer::Retry(part) => self.retry_now(part),
            Timer::Frame(seat) => self.frame_due(seat),
        }
    }
}
