//! One source of network news for many managers.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use alight_core::{
    ConnectivityListener, ConnectivityMonitor, ConnectivityMonitorFactory, NetworkCost,
};
use parking_lot::Mutex;

/// Asks the system for network changes, on behalf of a [`ConnectivitySignal`].
pub trait NetworkWatcher: Send + Sync {
    /// Reports to `signal` until the result is dropped, or gives `None` if the system refuses.
    /// It is called on the thread that starts a host, so it returns quickly.
    fn watch(&self, signal: ConnectivitySignal) -> Option<Box<dyn Send>>;
}

/// Tells started managers when the network returns. Clones are the same signal.
///
/// It is a [`ConnectivityMonitorFactory`]. If nobody reports to it, its monitors never fire and
/// loads work as usual.
#[derive(Clone, Default)]
pub struct ConnectivitySignal(Arc<Shared>);

#[derive(Default)]
struct Shared {
    watcher: Option<Arc<dyn NetworkWatcher>>,
    next_monitor: AtomicU64,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    is_offline: bool,
    cost: NetworkCost,
    listeners: BTreeMap<u64, Arc<dyn ConnectivityListener>>,
    watch: Watch,
}

#[derive(Default)]
enum Watch {
    #[default]
    Off,
    /// One thread is starting or ending the watch, outside the lock.
    Changing,
    On(Option<Box<dyn Send>>),
}

impl ConnectivitySignal {
    /// A signal that the application reports to itself. It starts out online.
    pub fn new() -> Self {
        Self::default()
    }

    /// A signal that has `watcher` watch only while some manager is started.
    pub fn with_watcher(watcher: Arc<dyn NetworkWatcher>) -> Self {
        Self(Arc::new(Shared { watcher: Some(watcher), ..Shared::default() }))
    }

    /// Reports the state of the network. Going from offline to online is a reconnect.
    pub fn set_online(&self, online: bool) {
        let was_offline = std::mem::replace(&mut self.0.state.lock().is_offline, !online);
        if online && was_offline {
            self.reconnect();
        }
    }

    /// Reports a new way to the network, whether or not there was one before.
    pub fn reconnect(&self) {
        let mut state = self.0.state.lock();
        state.is_offline = false;
        let listeners: Vec<_> = state.listeners.values().cloned().collect();
        drop(state);
        listeners.iter().for_each(|listener| listener.on_reconnect());
    }

    /// Reports what the network costs. Loaders then apply their policy for that cost.
    pub fn set_cost(&self, cost: NetworkCost) {
        self.0.state.lock().cost = cost;
    }

    /// The cost last reported.
    pub fn cost(&self) -> NetworkCost {
        self.0.state.lock().cost
    }

    /// The state last reported.
    pub fn is_online(&self) -> bool {
        !self.0.state.lock().is_offline
    }

    /// The number of monitors that are listening.
    pub fn listening(&self) -> usize {
        self.0.state.lock().listeners.len()
    }

    /// Starts or ends the watch until it matches the need for it.
    fn reconcile(&self) {
        let Some(watcher) = &self.0.watcher else { return };
        let mut state = self.0.state.lock();
        while matches!(
            (&state.watch, state.listeners.is_empty()),
            (Watch::Off, false) | (Watch::On(_), true)
        ) {
            let before = std::mem::replace(&mut state.watch, Watch::Changing);
            drop(state);
            let after = match before {
                Watch::On(guard) => {
                    drop(guard);
                    Watch::Off
                }
                _ => Watch::On(watcher.watch(self.clone())),
            };
            state = self.0.state.lock();
            state.watch = after;
        }
    }
}

impl ConnectivityMonitorFactory for ConnectivitySignal {
    fn build(&self, listener: Arc<dyn ConnectivityListener>) -> Box<dyn ConnectivityMonitor> {
        let id = self.0.next_monitor.fetch_add(1, Ordering::Relaxed);
        Box::new(Monitor { signal: self.clone(), id, listener })
    }
}

impl fmt::Debug for ConnectivitySignal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ConnectivitySignal")
            .field("is_online", &self.is_online())
            .finish_non_exhaustive()
    }
}

struct Monitor {
    signal: ConnectivitySignal,
    id: u64,
    listener: Arc<dyn ConnectivityListener>,
}

impl ConnectivityMonitor for Monitor {
    fn start(&self) {
        self.signal.0.state.lock().listeners.insert(self.id, self.listener.clone());
        self.signal.reconcile();
    }

    fn stop(&self) {
        self.signal.0.state.lock().listeners.remove(&self.id);
        self.signal.reconcile();
    }
}

impl Drop for Monitor {
    fn drop(&mut self) {
        self.stop();
    }
}
