//! A clock that moves only when told.

use std::time::{Duration, SystemTime};

use futures_channel::oneshot;
use parking_lot::Mutex;

use crate::runtime::{BoxFuture, Clock};

/// A [`Clock`] that moves only when told.
#[derive(Debug, Default)]
pub struct ManualClock(Mutex<State>);

#[derive(Debug, Default)]
struct State {
    elapsed: Duration,
    timers: Vec<(Duration, oneshot::Sender<()>)>,
}

impl ManualClock {
    /// A clock that stands at a fixed moment in 2001.
    pub fn new() -> Self {
        Self::default()
    }

    /// Moves on, and fires the timers that fall due.
    pub fn advance(&self, span: Duration) {
        let mut state = self.0.lock();
        state.elapsed += span;
        let now = state.elapsed;
        let due: Vec<_> = state.timers.extract_if(.., |(deadline, _)| *deadline <= now).collect();
        drop(state);
        due.into_iter().for_each(|(_, timer)| _ = timer.send(()));
    }

    /// The time until the next timer, or `None` if none is set.
    pub fn next_timer(&self) -> Option<Duration> {
        let state = self.0.lock();
        let live = state.timers.iter().filter(|(_, timer)| !timer.is_canceled());
        live.map(|(deadline, _)| deadline.saturating_sub(state.elapsed)).min()
    }
}

impl Clock for ManualClock {
    fn now(&self) -> SystemTime {
        SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000) + self.0.lock().elapsed
    }

    fn sleep(&self, delay: Duration) -> BoxFuture<()> {
        let (timer, alarm) = oneshot::channel();
        if !delay.is_zero() {
            let mut state = self.0.lock();
            let deadline = state.elapsed.saturating_add(delay);
            state.timers.push((deadline, timer));
        }
        Box::pin(async { _ = alarm.await })
    }
}
