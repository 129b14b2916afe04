//! The manager of one host's requests, and the traits by which it is made and found.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::Mutex;

use crate::engine::{Engine, ManagerEvent, ManagerLink};
use crate::error::Error;
use crate::lifecycle::{
    ConnectivityListener, ConnectivityMonitor, ConnectivityMonitorFactory, LifecycleId,
    LifecycleListener,
};
use crate::options::{PartSpec, RequestListener, RequestOptions};
use crate::request::Request;
use crate::source::Source;

/// Makes the manager of each host, once. Any `Fn(ManagerContext) -> RequestManager` is one.
///
/// Use it to give every manager its defaults and listeners. It must not ask for the manager of the
/// host that it is building for: it would get one on which every load fails.
pub trait RequestManagerFactory: Send + Sync {
    /// Calls [`RequestManager::new`] and sets up the result.
    fn build(&self, context: ManagerContext<'_>) -> RequestManager;
}

impl<F: Fn(ManagerContext<'_>) -> RequestManager + Send + Sync> RequestManagerFactory for F {
    fn build(&self, context: ManagerContext<'_>) -> RequestManager {
        self(context)
    }
}

/// A manager's place in the tree of hosts.
pub trait RequestManagerTreeNode: Send + Sync {
    /// The managers of all hosts below this one, at any depth.
    fn descendants(&self) -> Vec<RequestManager>;
}

/// What a [`RequestManager`] is made from.
#[non_exhaustive]
pub struct ManagerContext<'a> {
    /// Runs the loads.
    pub engine: &'a Engine,
    /// The host that the manager is for.
    pub host: LifecycleId,
    /// Finds the managers below it.
    pub tree_node: Arc<dyn RequestManagerTreeNode>,
    /// Builds its monitor.
    pub connectivity: &'a dyn ConnectivityMonitorFactory,
}

impl<'a> ManagerContext<'a> {
    /// A context of these parts, for a retriever to give to a factory.
    pub fn new(
        engine: &'a Engine,
        host: LifecycleId,
        tree_node: Arc<dyn RequestManagerTreeNode>,
        connectivity: &'a dyn ConnectivityMonitorFactory,
    ) -> Self {
        Self { engine, host, tree_node, connectivity }
    }
}

impl fmt::Debug for ManagerContext<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ManagerContext").field("host", &self.host).finish_non_exhaustive()
    }
}

/// Starts the loads of one host, and pauses, resumes and ends them with it. Cheap to clone.
///
/// Two are equal if they are the same manager.
///
/// ```
/// # use alight::{Alight, Host, Image};
/// # let (alight, photo) = (Alight::builder().build()?, Image::solid([255; 4]));
/// let page = Host::new();
/// let manager = alight.with(&page);
/// manager.pause(); // as while a list is flung
/// let pending = manager.load(photo).submit();
/// manager.resume();
/// assert_eq!(pending.wait()?.width(), 1);
/// # Ok::<(), alight::Error>(())
/// ```
#[derive(Clone)]
pub struct RequestManager(Arc<Shared>);

struct Shared {
    link: ManagerLink,
    host: LifecycleId,
    tree_node: Option<Arc<dyn RequestManagerTreeNode>>,
    /// The options and listeners that each request starts with.
    template: Mutex<PartSpec>,
    loader_options: RequestOptions,
    monitor: Option<Box<dyn ConnectivityMonitor>>,
    is_monitoring: AtomicBool,
    is_destroyed: AtomicBool,
}

impl Shared {
    fn bare(link: ManagerLink, host: LifecycleId) -> Self {
        Self {
            link,
            host,
            tree_node: None,
            template: Mutex::default(),
            loader_options: RequestOptions::new(),
            monitor: None,
            is_monitoring: AtomicBool::new(false),
            is_destroyed: AtomicBool::new(false),
        }
    }
}

impl RequestManager {
    /// A manager that is paused until it hears [`on_start`](LifecycleListener::on_start).
    pub fn new(context: ManagerContext<'_>) -> Self {
        let link = context.engine.add_manager();
        let settings = context.engine.settings();
        let options = settings.default_options.clone();
        let listeners = settings.listeners.clone();
        Self(Arc::new(Shared {
            tree_node: Some(context.tree_node),
            loader_options: options.clone(),
            template: Mutex::new(PartSpec { options, listeners, ..PartSpec::default() }),
            monitor: Some(context.connectivity.build(Arc::new(link.clone()))),
            ..Shared::bare(link, context.host)
        }))
    }

    /// A manager on which every load fails with `error`, for when a real one cannot be had.
    pub fn failed(host: LifecycleId, error: Error) -> Self {
        Self(Arc::new(Shared::bare(ManagerLink::failed(error), host)))
    }

    /// Describes a load of a URL, a path, bytes or any other [`Source`].
    pub fn load(&self, source: impl Into<Source>) -> Request {
        let mut part = self.0.template.lock().clone();
        part.source = source.into();
        Request::new(self.0.link.clone(), part)
    }

    /// Sets what later requests start from, over the loader's defaults. It replaces earlier ones.
    pub fn set_default_options(&self, options: &RequestOptions) {
        let options = self.0.loader_options.clone().apply(options);
        let _earlier = std::mem::replace(&mut self.0.template.lock().options, options);
    }

    /// Adds a listener to later requests, after the loader's and before their own.
    pub fn add_listener(&self, listener: Arc<dyn RequestListener>) {
        self.0.template.lock().listeners.push(listener);
    }

    /// With `true`, a stop ends every request for good instead of pausing it. Default: `false`.
    pub fn set_clear_on_stop(&self, clear: bool) {
        self.0.link.send(ManagerEvent::ClearOnStop(clear));
    }

    /// Halts unfinished loads until [`resume`](Self::resume) or the host's next start.
    /// Finished pictures stay, and those in memory are still delivered.
    pub fn pause(&self) {
        self.0.link.send(ManagerEvent::Pause);
    }

    /// As [`pause`](Self::pause), and also releases finished pictures. Resuming loads them again.
    pub fn pause_all(&self) {
        self.0.link.send(ManagerEvent::PauseAll);
    }

    /// Undoes a pause, and retries temporary failures. On a stopped host loads still wait for its start.
    pub fn resume(&self) {
        self.0.link.send(ManagerEvent::Resume);
    }

    /// [`pause`](Self::pause), here and for every host below.
    pub fn pause_recursive(&self) {
        self.with_descendants(Self::pause);
    }

    /// [`pause_all`](Self::pause_all), here and for every host below.
    pub fn pause_all_recursive(&self) {
        self.with_descendants(Self::pause_all);
    }

    /// [`resume`](Self::resume), here and for every host below.
    pub fn resume_recursive(&self) {
        self.with_descendants(Self::resume);
    }

    /// Ends every request of this manager. To end one, clear its slot or binding.
    pub fn clear_all(&self) {
        self.0.link.send(ManagerEvent::ClearAll);
    }

    /// Whether loads wait: the manager is paused, or its host is stopped or destroyed.
    pub fn is_paused(&self) -> bool {
        !self.0.link.is_running()
    }

    /// The id of the manager's host.
    pub fn host(&self) -> LifecycleId {
        self.0.host
    }

    fn with_descendants(&self, action: fn(&Self)) {
        action(self);
        self.0
            .tree_node
            .iter()
            .flat_map(|node| node.descendants())
            .for_each(|below| action(&below));
    }

    fn stop_monitor(&self) {
        if self.0.is_monitoring.swap(false, Ordering::SeqCst) {
            self.0.monitor.iter().for_each(|monitor| monitor.stop());
        }
    }
}

impl LifecycleListener for RequestManager {
    fn on_start(&self) {
        if !self.0.is_destroyed.load(Ordering::SeqCst)
            && !self.0.is_monitoring.swap(true, Ordering::SeqCst)
        {
            self.0.monitor.iter().for_each(|monitor| monitor.start());
            // A destroy on another thread may have stopped the monitor just before it started.
            if self.0.is_destroyed.load(Ordering::SeqCst) {
                self.0.monitor.iter().for_each(|monitor| monitor.stop());
            }
        }
        self.0.link.send(ManagerEvent::Start);
        self.0.link.send(ManagerEvent::Started);
    }

    fn on_stop(&self) {
        self.stop_monitor();
        self.0.link.send(ManagerEvent::Stop);
    }

    fn on_destroy(&self) {
        self.0.is_destroyed.store(true, Ordering::SeqCst);
        self.stop_monitor();
        self.0.link.send(ManagerEvent::Destroy);
        // A listener may hold the manager, which would then never be freed.
        let _template = std::mem::take(&mut self.0.template.lock().listeners);
    }
}

impl ConnectivityListener for ManagerLink {
    fn on_reconnect(&self) {
        self.send(ManagerEvent::Reconnect);
    }
}

impl PartialEq for RequestManager {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for RequestManager {}

impl fmt::Debug for RequestManager {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RequestManager").field("host", &self.0.host).finish_non_exhaustive()
    }
}
