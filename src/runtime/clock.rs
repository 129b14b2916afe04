//! The system's time, and timers on a thread that ends with the loader.
//!
//! The timer crates keep a process-wide thread for ever, and wake for timers that were dropped.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant, SystemTime};

use alight_core::{BoxFuture, Clock, Error};
use futures_channel::oneshot;
use parking_lot::{Condvar, Mutex, MutexGuard};

/// The default clock. Its thread keeps its priority, so that frames are due on time.
pub(crate) struct SystemClock(Arc<Timers>);

/// What the clock shares with its thread.
#[derive(Default)]
struct Timers {
    state: Mutex<State>,
    changed: Condvar,
}

/// The running timers, by deadline and then by the order in which they were set.
#[derive(Default)]
struct State {
    due: BTreeMap<(Instant, u64), oneshot::Sender<()>>,
    count: u64,
    is_closed: bool,
}

impl SystemClock {
    pub(crate) fn new() -> Result<Self, Error> {
        let timers = Arc::new(Timers::default());
        let shared = timers.clone();
        thread::Builder::new()
            .name("alight-timer".into())
            .spawn(move || shared.run())
            .map_err(super::no_thread)?;
        Ok(Self(timers))
    }
}

impl Timers {
    fn run(&self) {
        let mut state = self.state.lock();
        while !state.is_closed {
            match state.due.first_key_value().map(|(&(deadline, _), _)| deadline) {
                None => self.changed.wait(&mut state),
                Some(deadline) if deadline > Instant::now() => {
                    _ = self.changed.wait_until(&mut state, deadline)
                }
                Some(_) => {
                    let due = state.due.pop_first();
                    MutexGuard::unlocked(&mut state, || due.map(|(_, alarm)| alarm.send(())));
                }
            }
        }
    }

    fn edit<R>(&self, change: impl FnOnce(&mut State) -> R) -> R {
        let result = change(&mut self.state.lock());
        self.changed.notify_one();
        result
    }
}

impl Clock for SystemClock {
    fn now(&self) -> SystemTime {
        SystemTime::now()
    }

    fn sleep(&self, delay: Duration) -> BoxFuture<()> {
        let Some(deadline) = Instant::now().checked_add(delay) else {
            return Box::pin(std::future::pending());
        };
        let (alarm, rung) = oneshot::channel();
        let key = self.0.edit(|state| {
            state.count += 1;
            state.due.insert((deadline, state.count), alarm);
            (deadline, state.count)
        });
        let timer = Timer(self.0.clone(), key);
        Box::pin(async move {
            let _ = rung.await;
            drop(timer);
        })
    }
}

impl Drop for SystemClock {
    fn drop(&mut self) {
        self.0.edit(|state| state.is_closed = true);
    }
}

/// Takes its deadline off the list when dropped.
struct Timer(Arc<Timers>, (Instant, u64));

impl Drop for Timer {
    fn drop(&mut self) {
        self.0.edit(|state| state.due.remove(&self.1));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_timer_fires_past_a_long_one_and_a_dropped_one_is_gone() {
        let clock = SystemClock::new().unwrap();
        let long = clock.sleep(Duration::from_secs(3600));
        futures_executor::block_on(clock.sleep(Duration::from_millis(1)));
        assert_eq!(clock.0.state.lock().due.len(), 1);
        drop(long);
        assert!(clock.0.state.lock().due.is_empty());
    }
}
