//! The owning handle to an engine, and what can be asked of it as a whole.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use futures_channel::oneshot;

use super::config::{Backends, EngineSettings};
use super::driver::{Driver, ManagerLink, Thread};
use super::effect::{Author, DiskChange, Write};
use super::keys::source_digest;
use super::machine::Machine;
use super::statistics::Statistics;
use crate::cache::Digest;
use crate::error::{Error, ErrorKind};
use crate::memory::{MemoryBudget, MemoryCallbacks, MemoryCategory, TrimLevel};
use crate::network::{DownloadPolicy, NetworkCost};
use crate::pending::Pending;
use crate::registry::Registry;
use crate::size::Size;
use crate::source::Source;

/// Runs the loads of all managers, over one set of caches and threads. Cheap to clone.
///
/// Dropping the last clone cancels every load. Disk writes already queued still finish.
#[derive(Clone)]
pub struct Engine(Arc<ShutdownGuard>);

/// Shuts the engine down when the last handle goes. Workers hold the driver itself.
struct ShutdownGuard(Arc<Driver>);

impl Drop for ShutdownGuard {
    fn drop(&mut self) {
        self.0.send(Thread::Caller, Machine::shut_down);
    }
}

impl Engine {
    /// An engine over these parts. Most applications use the facade's builder instead.
    pub fn new(backends: Backends, registry: Registry, settings: EngineSettings) -> Self {
        Self(Arc::new(ShutdownGuard(Arc::new(Driver::new(backends, registry, settings)))))
    }

    /// Forgets a source at every size, for every signature and account, in memory and on disk.
    ///
    /// It holds for loads from the moment this returns, and running ones begin again. Pictures on
    /// show stay until they are asked for again. The result says when the disk is clean, and may be
    /// dropped.
    ///
    /// A model stands for the source that it maps to without a size. If it picks renditions by
    /// size, the result is an error: invalidate their sources, or load it with a signature.
    pub fn invalidate(&self, source: impl Into<Source>) -> Pending<()> {
        let source = source.into();
        let resolve = |size| self.driver().registry.resolve(&source, size);
        let removed = resolve(None).and_then(|plain| {
            let removed = self.remove(source_digest(&plain, None, true));
            let differs = |side| resolve(Some(Size::new(side, side))).is_ok_and(|own| own != plain);
            if source != plain && [1, 8192].into_iter().any(differs) {
                let message = "its other sizes are other sources, so invalidate each of those";
                return Err(Error::new(ErrorKind::InvalidInput, message));
            }
            Ok(removed)
        });
        removed.unwrap_or_else(|error| Pending::failed(error.about(&source)))
    }

    /// As [`invalidate`](Self::invalidate), for loads that were given this cache key.
    pub fn invalidate_cache_key(&self, key: &str) -> Pending<()> {
        self.remove(source_digest(&Source::none(), Some(key), true))
    }

    /// Ready when all that has been loaded so far is on disk. Wait for it before the process exits.
    #[must_use = "only waiting for it makes sure of anything"]
    pub fn flush(&self) -> Pending<()> {
        self.change_disk(DiskChange::Flush)
    }

    /// Empties the disk cache. The result says when that is done, and may be dropped.
    pub fn clear_disk_cache(&self) -> Pending<()> {
        self.change_disk(DiskChange::Clear)
    }

    /// Empties the memory cache and the pools, and drops interrupted downloads and the canvases of
    /// halted animations. Images in use stay.
    pub fn clear_memory(&self) {
        self.driver().send(Thread::Caller, Machine::drop_unused_downloads);
        self.driver().send(Thread::Caller, Machine::trim_animations);
        self.driver().memory.trim(TrimLevel::Complete);
    }

    /// Scales the memory budget until it is set again.
    pub fn set_memory_category(&self, category: MemoryCategory) {
        self.driver().memory.set_category(category);
    }

    /// Replaces the memory budget, as when the screen becomes known.
    pub fn set_memory_budget(&self, budget: MemoryBudget) {
        self.driver().memory.set_budget(budget);
    }

    /// Says that the device is on another network, whether or not any host is started to hear of
    /// it. Fetchers drop their connections, and what a login page may have caused is retried when
    /// its host next starts or reconnects. A `ConnectivitySignal` calls this for you.
    pub fn on_network_change(&self) {
        self.driver().drop_connections();
        self.driver().send(Thread::Caller, Machine::network_changed);
    }

    /// Applies the [`DownloadPolicy`] that the settings give for `cost`. A `ConnectivitySignal`
    /// calls this for you.
    pub fn set_network_cost(&self, cost: NetworkCost) {
        let policy = match cost {
            NetworkCost::Unmetered => DownloadPolicy::Everything,
            NetworkCost::Metered => self.settings().metered_policy,
            NetworkCost::DataSaver => self.settings().data_saver_policy,
        };
        self.driver().send(Thread::Caller, |machine| machine.set_download_policy(policy));
    }

    /// What the engine is doing and holding now.
    pub fn statistics(&self) -> Statistics {
        let Driver { memory, settings, bytes_fetched, decode_memory, .. } = &**self.driver();
        Statistics {
            bytes_fetched: bytes_fetched.load(Ordering::Relaxed),
            decode_bytes: usize::try_from(decode_memory.used()).unwrap_or(usize::MAX),
            memory: memory.cache.usage(),
            budget: memory.budget(),
            pixel_pool_bytes: memory.pixels.bytes(),
            byte_pool_bytes: memory.bytes.bytes(),
            disk_bytes: settings.disk_cache.as_ref().and_then(|disk| disk.bytes()),
            ..self.driver().query(Machine::statistics)
        }
    }

    pub(crate) fn settings(&self) -> &EngineSettings {
        &self.driver().settings
    }

    pub(crate) fn add_manager(&self) -> ManagerLink {
        ManagerLink::new(self.driver())
    }

    fn remove(&self, source: Digest) -> Pending<()> {
        let removed = self.change_disk(DiskChange::RemoveSource(source));
        self.driver().memory.cache.remove_source(source);
        removed
    }

    fn change_disk(&self, change: DiskChange) -> Pending<()> {
        let (done, receiver) = oneshot::channel();
        let write = Write { change, author: Author::Caller(done) };
        self.driver().send(Thread::Caller, |machine| machine.change_disk(write));
        Pending::new(receiver, None)
    }

    fn driver(&self) -> &Arc<Driver> {
        &self.0.0
    }
}

impl MemoryCallbacks for Engine {
    fn on_trim_memory(&self, level: TrimLevel) {
        let driver = self.driver();
        if level == TrimLevel::Moderate && driver.settings.release_stopped_on_trim {
            driver.send(Thread::Caller, Machine::release_stopped_hosts);
        }
        // Before the pools are trimmed, because the canvases land there.
        if level >= TrimLevel::RunningCritical {
            driver.send(Thread::Caller, Machine::trim_animations);
        }
        if level > TrimLevel::UiHidden {
            driver.memory.set_in_background(true);
        }
        // Every visit to the background brings a milder trim, and should not cost the downloads.
        if level == TrimLevel::Complete { self.clear_memory() } else { driver.memory.trim(level) }
    }

    fn on_low_memory(&self) {
        self.clear_memory();
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Engine").field("settings", self.settings()).finish_non_exhaustive()
    }
}
