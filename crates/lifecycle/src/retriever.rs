//! One manager for each host.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, OnceLock, Weak};
use std::thread::{self, ThreadId};

use alight_core::{
    ConnectivityMonitorFactory, Engine, Error, ErrorKind, Lifecycle, LifecycleId,
    LifecycleListener, ManagerContext, RequestManager, RequestManagerFactory,
    RequestManagerTreeNode,
};
use parking_lot::Mutex;

use crate::application::ApplicationLifecycle;

/// Gives exactly one [`RequestManager`] for each host, however many threads ask at once, and forgets
/// it when the host is destroyed. Clones are the same retriever, and keep its engine running.
#[derive(Clone)]
pub struct Retriever(Arc<Shared>);

/// What the clones of a retriever have in common.
struct Shared {
    engine: Engine,
    factory: Arc<dyn RequestManagerFactory>,
    connectivity: Arc<dyn ConnectivityMonitorFactory>,
    entries: Arc<Entries>,
    application: ApplicationLifecycle,
}

type Entries = Mutex<BTreeMap<LifecycleId, Arc<Entry>>>;

/// One host. It is listed before its manager is built, so that two threads build only one.
#[derive(Default)]
struct Entry {
    /// The manager, with its host's ancestors.
    built: OnceLock<(RequestManager, Vec<LifecycleId>)>,
    /// The thread that is building it, by which a factory that asks for its own manager is caught.
    builder: Mutex<Option<ThreadId>>,
}

impl Retriever {
    /// A retriever whose managers are made by `factory` and run on `engine`.
    pub fn new(
        engine: Engine,
        factory: Arc<dyn RequestManagerFactory>,
        connectivity: Arc<dyn ConnectivityMonitorFactory>,
    ) -> Self {
        let (entries, application) = Default::default();
        Self(Arc::new(Shared { engine, factory, connectivity, entries, application }))
    }

    /// The manager of `host`, from any thread. On a destroyed host every load ends as cancelled.
    pub fn get(&self, host: &(impl Lifecycle + ?Sized)) -> RequestManager {
        let id = host.id();
        let entry = self.0.entries.lock().entry(id).or_default().clone();
        if entry.built.get().is_none() && *entry.builder.lock() == Some(thread::current().id()) {
            let message = "its host's manager was asked for while that manager was being built";
            return RequestManager::failed(id, Error::new(ErrorKind::InvalidInput, message));
        }
        let (manager, _) = entry.built.get_or_init(|| {
            *entry.builder.lock() = Some(thread::current().id());
            let entry_handle = EntryHandle { entries: Arc::downgrade(&self.0.entries), id };
            let context = ManagerContext::new(
                &self.0.engine,
                id,
                Arc::new(entry_handle.clone()),
                &*self.0.connectivity,
            );
            let manager = self.0.factory.build(context);
            host.add_listener(Arc::new(Attachment { manager: manager.clone(), entry_handle }));
            (manager, host.ancestors())
        });
        manager.clone()
    }

    /// The manager that never stops.
    pub fn application(&self) -> RequestManager {
        self.get(&self.0.application)
    }

    /// The engine that the managers run on.
    pub fn engine(&self) -> &Engine {
        &self.0.engine
    }

    /// The number of hosts that have a manager.
    pub fn managers(&self) -> usize {
        self.0.entries.lock().len()
    }
}

/// Hosts may outlive the retriever, but their monitors should not.
impl Drop for Shared {
    fn drop(&mut self) {
        let entries = std::mem::take(&mut *self.entries.lock());
        entries
            .values()
            .filter_map(|entry| entry.built.get())
            .for_each(|(manager, _)| manager.on_destroy());
    }
}

impl fmt::Debug for Retriever {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Retriever").field("managers", &self.managers()).finish_non_exhaustive()
    }
}

/// Finds a host's entry and those below it, without keeping the retriever alive.
#[derive(Clone)]
struct EntryHandle {
    entries: Weak<Entries>,
    id: LifecycleId,
}

impl RequestManagerTreeNode for EntryHandle {
    fn descendants(&self) -> Vec<RequestManager> {
        let Some(entries) = self.entries.upgrade() else { return Vec::new() };
        let entries = entries.lock();
        let built = entries.values().filter_map(|entry| entry.built.get());
        built
            .filter(|(_, ancestors)| ancestors.contains(&self.id))
            .map(|(manager, _)| manager.clone())
            .collect()
    }
}

/// What a host holds: it passes events to the manager, and has it forgotten at the end.
struct Attachment {
    manager: RequestManager,
    entry_handle: EntryHandle,
}

impl LifecycleListener for Attachment {
    fn on_start(&self) {
        self.manager.on_start();
    }

    fn on_stop(&self) {
        self.manager.on_stop();
    }

    fn on_destroy(&self) {
        self.manager.on_destroy();
        let _forgotten = self
            .entry_handle
            .entries
            .upgrade()
            .and_then(|entries| entries.lock().remove(&self.entry_handle.id));
    }
}

impl Drop for Attachment {
    fn drop(&mut self) {
        self.on_destroy();
    }
}
