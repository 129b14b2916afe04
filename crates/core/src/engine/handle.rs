//! The owning handle to an engine, and what can be asked of it as a whole.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use futures_channel::oneshot;

use super::config::{Backends, EngineSettings};
use super::driver::{Driver, ManagerLink, Thread};
use super::machine::Machine;
use super::plan::{WriteOp, source_digest};
use super::statistics::Statistics;
use crate::cache::Digest;
use crate::error::{Error, ErrorKind};
use crate::memory::{MemoryBudget, MemoryCallbacks, MemoryCategory, TrimLevel};
use crate::pending::Pending;
use crate::registry::Registry;
use crate::size::Size;
use crate::source::Source;

/// Runs the loads of all managers, over one set of caches and threads. Cheap to clone.
///
/// Dropping the last clone cancels every load. Disk writes already queued still finish.
#[derive(Clone)]
pub struct Engine(Arc<Owner>);

struct Owner(Arc<Driver>);

impl Drop for Owner {
    fn drop(&mut self) {
        self.0.send(Thread::Caller, Machine::shut_down);
    }
}

impl Engine {
    /// An engine over these parts. Most applications use the facade's builder instead.
    pub fn new(backends: Backends, registry: Registry, settings: EngineSettings) -> Self {
        Self(Arc::new(Owner(Arc::new(Driver::new(backends, registry, settings)))))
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
        self.change_disk(WriteOp::Flush, |_| {})
    }

    /// Empties the disk cache. The result says when that is done, and may be dropped.
    pub fn clear_disk_cache(&self) -> Pending<()> {
        self.change_disk(WriteOp::Clear, Machine::forget_stored)
    }

    /// Empties the memory cache and the pools, and drops interrupted downloads. Images in use stay.
    pub fn clear_memory(&self) {
        self.driver().send(Thread::Caller, Machine::drop_kept_downloads);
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

    /// What the engine is doing and holding now.
    pub fn statistics(&self) -> Statistics {
        let Driver { memory, settings, bytes_fetched, .. } = &**self.driver();
        Statistics {
            bytes_fetched: bytes_fetched.load(Ordering::Relaxed),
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
        let removed =
            self.change_disk(WriteOp::RemoveSource(source), |machine| machine.invalidate(source));
        self.driver().memory.cache.remove_source(source);
        removed
    }

    fn change_disk(&self, op: WriteOp, also: impl FnOnce(&mut Machine)) -> Pending<()> {
        let (done, receiver) = oneshot::channel();
        self.driver().send(Thread::Caller, |machine| {
            machine.write_for_caller(op, done);
            also(machine);
        });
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
            driver.send(Thread::Caller, Machine::pause_stopped_managers);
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
