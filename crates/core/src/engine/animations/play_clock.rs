//! The time that an animation has played.

use std::time::{Duration, SystemTime};

/// Frames are due by this clock and not by the last timer, so that no error adds up.
#[derive(Clone, Copy, Default)]
pub(super) struct PlayClock {
    elapsed: Duration,
    /// When `elapsed` was last brought up to date. `None` while halted.
    read_at: Option<SystemTime>,
}

impl PlayClock {
    pub(super) fn halted_at(elapsed: Duration) -> Self {
        Self { elapsed, read_at: None }
    }

    pub(super) fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// Adds the time since the last update, if it was running. A system clock that was set back
    /// adds nothing.
    pub(super) fn update(&mut self, now: SystemTime, runs_on: bool) {
        let since = std::mem::replace(&mut self.read_at, runs_on.then_some(now));
        let passed = since.and_then(|since| now.duration_since(since).ok()).unwrap_or_default();
        self.elapsed = self.elapsed.saturating_add(passed);
    }

    pub(super) fn set_at_least(&mut self, elapsed: Duration) {
        self.elapsed = self.elapsed.max(elapsed);
    }

    pub(super) fn set_at_most(&mut self, elapsed: Duration) {
        self.elapsed = self.elapsed.min(elapsed);
    }
}
