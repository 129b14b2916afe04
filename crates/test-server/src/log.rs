//! What a server has seen, and waiting for it.

use std::sync::{Condvar, Mutex, PoisonError};
use std::time::Duration;

use crate::request::Request;

/// How long any wait lasts before it fails the test.
pub const PATIENCE: Duration = Duration::from_secs(30);

#[derive(Debug, Default)]
pub(crate) struct Log {
    pub(crate) requests: Vec<Request>,
    pub(crate) connections: usize,
    pub(crate) hang_ups: usize,
    pub(crate) bytes_sent: usize,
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
