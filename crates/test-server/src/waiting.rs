//! Waiting, with an end to it.

use std::sync::{Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// How long any wait lasts before it fails the test.
pub const PATIENCE: Duration = Duration::from_secs(30);

/// Waits for a state that has no event of its own.
#[track_caller]
pub fn eventually(mut is_reached: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_reached() {
        assert!(start.elapsed() < PATIENCE, "it never happened");
        std::thread::sleep(Duration::from_millis(2));
    }
}

/// A value whose changes can be waited for.
#[derive(Debug, Default)]
pub(crate) struct Watched<T> {
    value: Mutex<T>,
    changed: Condvar,
}

impl<T> Watched<T> {
    pub(crate) fn with<R>(&self, visit: impl FnOnce(&mut T) -> R) -> R {
        let result = visit(&mut self.value.lock().unwrap_or_else(PoisonError::into_inner));
        self.changed.notify_all();
        result
    }

    /// Says whether `condition` came true in time.
    pub(crate) fn wait(&self, longest: Duration, condition: impl Fn(&T) -> bool) -> bool {
        let value = self.value.lock().unwrap_or_else(PoisonError::into_inner);
        let outcome = self.changed.wait_timeout_while(value, longest, |value| !condition(value));
        outcome.is_ok_and(|(_, wait)| !wait.timed_out())
    }
}
