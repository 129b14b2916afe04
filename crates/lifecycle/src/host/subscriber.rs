//! One listener, and what it has heard.

use std::sync::Arc;

use alight_core::LifecycleListener;
use parking_lot::Mutex;

/// A listener, told of changes by one thread at a time.
pub(super) struct Subscriber {
    pub(super) listener: Arc<dyn LifecycleListener>,
    state: Mutex<State>,
}

/// What the listener has heard, and whether a thread is calling it now.
#[derive(Default)]
struct State {
    heard_started: Option<bool>,
    is_being_told: bool,
}

impl Subscriber {
    pub(super) fn new(listener: Arc<dyn LifecycleListener>) -> Arc<Self> {
        Arc::new(Self { listener, state: Mutex::default() })
    }

    /// Tells the listener until it has heard what `is_started` says; `None` means destroyed.
    ///
    /// If a call to it is under way, on this thread or another, that caller picks the change up when
    /// the call returns. So calls never overlap, and the last one is always right.
    pub(super) fn catch_up(&self, is_started: impl Fn() -> Option<bool>) {
        let mut state = self.state.lock();
        while !state.is_being_told
            && let Some(started) =
                is_started().filter(|&started| state.heard_started != Some(started))
        {
            *state = State { heard_started: Some(started), is_being_told: true };
            drop(state);
            let telling = CallGuard(self);
            if started {
                self.listener.on_start()
            } else {
                self.listener.on_stop()
            }
            drop(telling);
            state = self.state.lock();
        }
    }
}

/// Ends a call, also one that panics.
struct CallGuard<'a>(&'a Subscriber);

impl Drop for CallGuard<'_> {
    fn drop(&mut self) {
        self.0.state.lock().is_being_told = false;
    }
}

#[cfg(test)]
mod tests {
    use std::panic::{AssertUnwindSafe, catch_unwind};
    use std::sync::atomic::{AtomicBool, Ordering};

    use super::*;

    #[derive(Default)]
    struct PanicsOnStart(AtomicBool);

    impl LifecycleListener for PanicsOnStart {
        fn on_start(&self) {
            panic!("in on_start");
        }

        fn on_stop(&self) {
            self.0.store(true, Ordering::SeqCst);
        }

        fn on_destroy(&self) {}
    }

    #[test]
    fn a_listener_that_panicked_still_hears_the_next_change() {
        let listener = Arc::new(PanicsOnStart::default());
        let subscriber = Subscriber::new(listener.clone());
        assert!(catch_unwind(AssertUnwindSafe(|| subscriber.catch_up(|| Some(true)))).is_err());
        subscriber.catch_up(|| Some(false));
        assert!(listener.0.load(Ordering::SeqCst));
    }
}
