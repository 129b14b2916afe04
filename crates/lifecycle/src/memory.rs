//! One source of memory warnings for many listeners.

use std::fmt;
use std::sync::{Arc, Weak};

use alight_core::{MemoryCallbacks, TrimLevel};
use parking_lot::Mutex;

/// Passes the system's memory warnings to its subscribers. Clones are the same signal.
///
/// Whatever hears from the system calls it through [`MemoryCallbacks`].
#[derive(Clone, Default)]
pub struct MemorySignal(Arc<Mutex<Vec<Weak<dyn MemoryCallbacks>>>>);

/// Keeps a subscriber of a [`MemorySignal`] alive and listening.
#[must_use = "the subscription ends when this is dropped"]
pub struct MemorySubscription {
    _subscriber: Arc<dyn MemoryCallbacks>,
}

impl MemorySignal {
    /// A signal with no subscriber.
    pub fn new() -> Self {
        Self::default()
    }

    /// Passes every warning to `callbacks` until the result is dropped.
    pub fn subscribe(&self, callbacks: impl MemoryCallbacks + 'static) -> MemorySubscription {
        let subscriber: Arc<dyn MemoryCallbacks> = Arc::new(callbacks);
        let mut subscribers = self.0.lock();
        subscribers.retain(|subscriber| subscriber.strong_count() > 0);
        subscribers.push(Arc::downgrade(&subscriber));
        MemorySubscription { _subscriber: subscriber }
    }

    fn subscribers(&self) -> Vec<Arc<dyn MemoryCallbacks>> {
        self.0.lock().iter().filter_map(Weak::upgrade).collect()
    }
}

impl MemoryCallbacks for MemorySignal {
    fn on_trim_memory(&self, level: TrimLevel) {
        self.subscribers().iter().for_each(|subscriber| subscriber.on_trim_memory(level));
    }

    fn on_low_memory(&self) {
        self.subscribers().iter().for_each(|subscriber| subscriber.on_low_memory());
    }
}

impl fmt::Debug for MemorySignal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MemorySignal").finish_non_exhaustive()
    }
}

impl fmt::Debug for MemorySubscription {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MemorySubscription").finish_non_exhaustive()
    }
}
