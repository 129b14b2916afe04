//! One source of network news for many managers.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use alight_core::{
    ConnectivityListener, ConnectivityMonitor, ConnectivityMonitorFactory, Engine, NetworkCost,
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

/// What the clones of a signal have in common.
#[derive(Default)]
struct Shared {
    watcher: Option<Arc<dyn NetworkWatcher>>,
    next_id: AtomicU64,
    state: Mutex<State>,
}

/// The last reports, and who hears of the next.
#[derive(Default)]
struct State {
    is_offline: bool,
    cost: NetworkCost,
    listeners: BTreeMap<u64, Arc<dyn ConnectivityListener>>,
    /// They hear of every change, but do not keep the watcher running.
    engines: BTreeMap<u64, Engine>,
    watch: Watch,
    has_watched: bool,
}

/// Whether the system is being asked for changes.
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
        // First, so that no retry goes out on a connection of the old network.
        self.engines().iter().for_each(Engine::on_network_change);
        listeners.iter().for_each(|listener| listener.on_reconnect());
    }

    /// Reports what the network costs. Loaders then apply their policy for that cost.
    pub fn set_cost(&self, cost: NetworkCost) {
        if std::mem::replace(&mut self.0.state.lock().cost, cost) != cost {
            self.engines().iter().for_each(|engine| self.apply_cost(engine));
        }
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

    /// Tells `engine` of every change of network and of its cost, until the result is dropped.
    /// A loader's builder does this for you.
    pub fn subscribe(&self, engine: Engine) -> ConnectivitySubscription {
        let id = self.0.next_id.fetch_add(1, Ordering::Relaxed);
        self.0.state.lock().engines.insert(id, engine.clone());
        self.apply_cost(&engine);
        ConnectivitySubscription { signal: self.clone(), id }
    }

    fn engines(&self) -> Vec<Engine> {
        self.0.state.lock().engines.values().cloned().collect()
    }

    /// The engine is called under no lock, so a cost that was reported meanwhile is applied again.
    fn apply_cost(&self, engine: &Engine) {
        let mut applied = None;
        while let Some(cost) = Some(self.cost()).filter(|&cost| applied != Some(cost)) {
            engine.set_network_cost(cost);
            applied = Some(cost);
        }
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
            let has_watched = std::mem::replace(&mut state.has_watched, true);
            drop(state);
            let after = match before {
                Watch::On(guard) => {
                    drop(guard);
                    Watch::Off
                }
                _ => {
                    // Nobody was watching meanwhile, so this may well be another network.
                    if has_watched {
                        self.engines().iter().for_each(Engine::on_network_change);
                    }
                    Watch::On(watcher.watch(self.clone()))
                }
            };
            state = self.0.state.lock();
            state.watch = after;
        }
    }
}

impl ConnectivityMonitorFactory for ConnectivitySignal {
    fn build(&self, listener: Arc<dyn ConnectivityListener>) -> Box<dyn ConnectivityMonitor> {
        let id = self.0.next_id.fetch_add(1, Ordering::Relaxed);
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

/// An engine's place among those that a [`ConnectivitySignal`] tells. Dropping it ends that.
#[derive(Debug)]
#[must_use = "the engine is told only while this is kept"]
pub struct ConnectivitySubscription {
    signal: ConnectivitySignal,
    id: u64,
}

impl Drop for ConnectivitySubscription {
    fn drop(&mut self) {
        // Dropping the last handle to an engine calls targets, which must happen outside the lock.
        let engine = self.signal.0.state.lock().engines.remove(&self.id);
        drop(engine);
    }
}

/// One manager's monitor. It is among the listeners while its host is started.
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
