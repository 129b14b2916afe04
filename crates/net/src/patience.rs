//! The [`Patience`] type.

use std::time::Duration;

const TICKS: u32 = 8;

/// How late a timer may be on a busy device before the process counts as having been frozen.
const SCHEDULING_DELAY: Duration = Duration::from_millis(250);

/// What is left of a timeout, during one wait for a server.
///
/// The wait is cut into ticks, and one that ends far too late is not counted: the process was
/// frozen, so the answer may have come unseen.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Patience {
    tick: Duration,
    ticks_left: u32,
}

impl Patience {
    pub(crate) fn new(timeout: Duration) -> Self {
        Self { tick: (timeout / TICKS).max(Duration::from_micros(100)), ticks_left: TICKS }
    }

    /// How long to wait before the next call of [`runs_out_after`](Self::runs_out_after).
    pub(crate) fn tick(&self) -> Duration {
        self.tick
    }

    /// Counts a silent tick that really took `elapsed`, and says whether it was the last.
    pub(crate) fn runs_out_after(&mut self, elapsed: Duration) -> bool {
        if !was_frozen(self.tick, elapsed) {
            self.ticks_left = self.ticks_left.saturating_sub(1);
        }
        self.ticks_left == 0
    }
}

/// Whether a wait that should have ended after `planned` shows that the process did not run.
pub(crate) fn was_frozen(planned: Duration, elapsed: Duration) -> bool {
    elapsed.saturating_sub(planned) > SCHEDULING_DELAY
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn frozen_time_is_not_counted_even_in_the_last_tick() {
        let mut patience = Patience::new(Duration::from_secs(16));
        let seconds = [2, 60, 2, 2, 2, 2, 2, 2, 3, 2].map(Duration::from_secs);
        assert_eq!(seconds.iter().position(|&tick| patience.runs_out_after(tick)), Some(9));
    }
}
