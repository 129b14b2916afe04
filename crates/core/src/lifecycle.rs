//! What a host and its surroundings tell a manager.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// Tells one [`Lifecycle`] from every other in the process.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LifecycleId(u64);

impl LifecycleId {
    /// An id that has not been given out before.
    pub fn unique() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// A host: something that starts, stops and is destroyed, such as a window, an activity or a page.
pub trait Lifecycle {
    /// The same id for the host's whole life. Its manager is found by it.
    fn id(&self) -> LifecycleId;

    /// Keeps `listener` until the host is destroyed, and tells it the current state at once.
    /// Dropping the listener counts as destroying the host.
    fn add_listener(&self, listener: Arc<dyn LifecycleListener>);

    /// The hosts above this one, for recursive pause and resume. Default: none.
    fn ancestors(&self) -> Vec<LifecycleId> {
        Vec::new()
    }
}

impl<L: Lifecycle + ?Sized> Lifecycle for Arc<L> {
    fn id(&self) -> LifecycleId {
        L::id(self)
    }

    fn add_listener(&self, listener: Arc<dyn LifecycleListener>) {
        L::add_listener(self, listener);
    }

    fn ancestors(&self) -> Vec<LifecycleId> {
        L::ancestors(self)
    }
}

/// Hears a [`Lifecycle`], on the thread that changed it. Repeated events must be harmless.
pub trait LifecycleListener: Send + Sync {
    /// The host can be seen.
    fn on_start(&self);

    /// The host is out of sight.
    fn on_stop(&self);

    /// The host is gone for good.
    fn on_destroy(&self);
}

/// Builds one [`ConnectivityMonitor`] for each manager.
pub trait ConnectivityMonitorFactory: Send + Sync {
    /// A monitor that is not yet listening.
    fn build(&self, listener: Arc<dyn ConnectivityListener>) -> Box<dyn ConnectivityMonitor>;
}

/// Watches the network for one manager, only while its host is started.
pub trait ConnectivityMonitor: Send + Sync {
    /// Begins to listen.
    fn start(&self);

    /// Stops listening.
    fn stop(&self);
}

/// Hears from a [`ConnectivityMonitor`], on any thread.
pub trait ConnectivityListener: Send + Sync {
    /// The network is back, or is another one. Going offline needs no event: it never blocks an attempt.
    fn on_reconnect(&self);
}
