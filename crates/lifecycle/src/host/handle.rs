//! The [`Host`] handle.

use std::fmt;
use std::sync::Arc;

use alight_core::{Lifecycle, LifecycleId, LifecycleListener};

use super::node::{Node, Phase};

/// Something that loads belong to: a window, a page, a tab.
///
/// Clones are the same host. It is destroyed by [`destroy`](Self::destroy), with its parent, or with
/// its last clone. Every method may be called from any thread, any number of times, and from inside
/// a callback.
///
/// ```
/// # use alight_lifecycle::Host;
/// let window = Host::new();
/// let page = window.child();
/// window.stop();
/// assert!(!page.is_started());
/// drop(window);
/// assert!(page.is_destroyed());
/// ```
#[derive(Clone)]
pub struct Host(Arc<Owner>);

/// Children hold the node, not the owner, so they do not keep their parent alive.
struct Owner(Arc<Node>);

impl Drop for Owner {
    fn drop(&mut self) {
        self.0.destroy();
    }
}

impl Host {
    /// A host with no parent. It starts out started.
    pub fn new() -> Self {
        Self(Arc::new(Owner(Node::new(None))))
    }

    /// A host that runs only while this one does. It starts out started.
    #[must_use = "a host is destroyed when it is dropped"]
    pub fn child(&self) -> Self {
        Self(Arc::new(Owner(Node::new(Some(self.node())))))
    }

    /// Lets loads and animations go on, here and in children that are not stopped themselves.
    pub fn start(&self) {
        self.node().set_started(true);
    }

    /// Halts loads and animations, here and below. Bytes received are kept.
    pub fn stop(&self) {
        self.node().set_started(false);
    }

    /// Ends all loads and releases their images, here and below, for good.
    pub fn destroy(&self) {
        self.node().destroy();
    }

    /// Whether this host and all above it are started.
    pub fn is_started(&self) -> bool {
        self.node().phase() == Phase::Started
    }

    /// Whether this host or one above it has been destroyed.
    pub fn is_destroyed(&self) -> bool {
        self.node().phase() == Phase::Destroyed
    }

    /// Stops telling `listener`, and lets go of it.
    pub fn remove_listener(&self, listener: &Arc<dyn LifecycleListener>) {
        self.node().remove_listener(listener);
    }

    fn node(&self) -> &Arc<Node> {
        &self.0.0
    }
}

impl Default for Host {
    fn default() -> Self {
        Self::new()
    }
}

impl Lifecycle for Host {
    fn id(&self) -> LifecycleId {
        self.node().id
    }

    fn add_listener(&self, listener: Arc<dyn LifecycleListener>) {
        self.node().add_listener(listener);
    }

    fn ancestors(&self) -> Vec<LifecycleId> {
        self.node().lineage().skip(1).map(|node| node.id).collect()
    }
}

impl fmt::Debug for Host {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Host").field("id", &self.id()).field("phase", &self.node().phase()).finish()
    }
}
