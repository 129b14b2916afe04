//! Trying again on a timer.

use std::time::Duration;

use crate::error::Error;

/// Retries temporary failures on a timer, with a delay that doubles each time.
///
/// Without one, which is the default, a failed load is tried again only when its host starts or the
/// network returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RetryPolicy {
    retries: u32,
    first_delay: Duration,
    longest_delay: Duration,
}

impl RetryPolicy {
    /// No timed retries.
    pub const NEVER: Self = Self::new(0);

    /// Up to `retries` more attempts.
    pub const fn new(retries: u32) -> Self {
        Self {
            retries,
            first_delay: Duration::from_secs(1),
            longest_delay: Duration::from_secs(60),
        }
    }

    /// The wait before the first retry. Default: 1 s.
    #[must_use]
    pub const fn first_delay(self, first_delay: Duration) -> Self {
        Self { first_delay, ..self }
    }

    /// The longest wait. A server's `Retry-After` is honoured up to this, and ends the retries if it
    /// is longer. Default: 60 s.
    #[must_use]
    pub const fn longest_delay(self, longest_delay: Duration) -> Self {
        Self { longest_delay, ..self }
    }

    /// The wait before the next attempt, if there is to be one.
    pub(crate) fn delay(&self, retried: u32, error: &Error) -> Option<Duration> {
        let asked = error.retry_after().unwrap_or_default();
        let backoff = self.first_delay.saturating_mul(2u32.saturating_pow(retried));
        (error.is_temporary() && retried < self.retries && asked <= self.longest_delay)
            .then(|| backoff.min(self.longest_delay).max(asked))
    }
}

impl Default for RetryPolicy {
    fn default() -> Self {
        Self::NEVER
    }
}
