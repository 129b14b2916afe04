//! The [`Alight`] handle.

use std::sync::Arc;

use alight_core::{
    Engine, Lifecycle, MemoryBudget, MemoryCallbacks, MemoryCategory, Pending, RequestManager,
    Source, Statistics, TrimLevel,
};
use alight_lifecycle::{
    ConnectivitySignal, ConnectivitySubscription, MemorySubscription, Retriever,
};

/// A picture loader: one set of caches and threads. Cheap to clone, `Send` and `Sync`.
///
/// An application needs only one. Dropping the last clone cancels its loads and ends its threads.
///
/// ```
/// use alight::{Alight, Host, Image};
///
/// let alight = Alight::builder().build()?;
/// let page = Host::new();
/// let dot = alight.with(&page).load(Image::solid([255, 0, 0, 255])).size(8, 8).circle_crop().wait()?;
/// assert_eq!(dot.pixel(4, 4), Some([255, 0, 0, 255]));
/// # Ok::<(), alight::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Alight {
    pub(crate) retriever: Retriever,
    pub(crate) connectivity: ConnectivitySignal,
    pub(crate) _memory_warnings: Option<Arc<MemorySubscription>>,
    pub(crate) _network_news: Arc<ConnectivitySubscription>,
}

impl Alight {
    /// The manager of `host`, from any thread. Its loads pause, resume and end with that host.
    pub fn with(&self, host: &(impl Lifecycle + ?Sized)) -> RequestManager {
        self.retriever.get(host)
    }

    /// The manager that never stops.
    pub fn application(&self) -> RequestManager {
        self.retriever.application()
    }

    /// Where to report that the network is back, so that failed loads are retried.
    /// Managers do not hear it if the builder was given a factory of monitors.
    pub fn connectivity(&self) -> &ConnectivitySignal {
        &self.connectivity
    }

    /// Forgets a source at every size and in every tier: see [`Engine::invalidate`].
    pub fn invalidate(&self, source: impl Into<Source>) -> Pending<()> {
        self.engine().invalidate(source)
    }

    /// As [`invalidate`](Self::invalidate), for loads that were given this cache key.
    pub fn invalidate_cache_key(&self, key: &str) -> Pending<()> {
        self.engine().invalidate_cache_key(key)
    }

    /// Ready when all that has been loaded so far is on disk.
    ///
    /// Few programs need it: a process that returns from `main` waits up to two seconds for its
    /// writes by itself. Use it before another process reads the cache, or before an exit that runs
    /// no handlers, such as `std::process::exit` on Windows.
    #[must_use = "only waiting for it makes sure of anything"]
    pub fn flush(&self) -> Pending<()> {
        self.engine().flush()
    }

    /// Empties the disk cache. The result says when that is done, and may be dropped.
    pub fn clear_disk_cache(&self) -> Pending<()> {
        self.engine().clear_disk_cache()
    }

    /// Gives back all memory that is not in use.
    pub fn clear_memory(&self) {
        self.engine().clear_memory();
    }

    /// Gives back memory as the level asks. Platform features call this for you.
    pub fn trim_memory(&self, level: TrimLevel) {
        self.engine().on_trim_memory(level);
    }

    /// Scales the memory budget until it is set again.
    pub fn set_memory_category(&self, category: MemoryCategory) {
        self.engine().set_memory_category(category);
    }

    /// Replaces the memory budget, as when the screen becomes known.
    pub fn set_memory_budget(&self, budget: MemoryBudget) {
        self.engine().set_memory_budget(budget);
    }

    /// What the loader is doing and holding now.
    pub fn statistics(&self) -> Statistics {
        self.engine().statistics()
    }

    /// The retriever inside, and through it the engine, for platform code.
    pub fn retriever(&self) -> &Retriever {
        &self.retriever
    }

    fn engine(&self) -> &Engine {
        self.retriever.engine()
    }
}
