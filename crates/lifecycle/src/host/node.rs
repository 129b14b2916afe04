//! The tree of hosts.

use std::collections::BTreeMap;
use std::sync::{Arc, Weak};

use alight_core::{LifecycleId, LifecycleListener};
use parking_lot::Mutex;

use super::subscriber::Subscriber;

/// In order, so that a host's phase is the highest of its own and its ancestors'.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Phase {
    #[default]
    Started,
    Stopped,
    Destroyed,
}

/// A host in the tree. It lives as long as a handle or a child does.
pub(super) struct Node {
    pub(super) id: LifecycleId,
    parent: Option<Arc<Node>>,
    state: Mutex<State>,
}

/// What changes about a node, under its lock.
#[derive(Default)]
struct State {
    own_phase: Phase,
    children: BTreeMap<LifecycleId, Weak<Node>>,
    subscribers: Vec<Arc<Subscriber>>,
}

impl Node {
    pub(super) fn new(parent: Option<&Arc<Self>>) -> Arc<Self> {
        let node = Arc::new(Self {
            id: LifecycleId::unique(),
            parent: parent.cloned(),
            state: Mutex::default(),
        });
        if let Some(parent) = parent {
            parent.state.lock().children.insert(node.id, Arc::downgrade(&node));
        }
        node
    }

    /// This node, then its ancestors.
    pub(super) fn lineage(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |node| node.parent.as_deref())
    }

    pub(super) fn phase(&self) -> Phase {
        self.lineage().map(|node| node.state.lock().own_phase).max().unwrap_or_default()
    }

    pub(super) fn set_started(&self, started: bool) {
        {
            let phase = &mut self.state.lock().own_phase;
            if *phase != Phase::Destroyed {
                *phase = if started { Phase::Started } else { Phase::Stopped };
            }
        }
        self.announce();
    }

    /// Listeners hear of this at once, even inside another call to them: nothing may be delivered
    /// after it returns.
    pub(super) fn destroy(&self) {
        self.state.lock().own_phase = Phase::Destroyed;
        self.children().iter().for_each(|child| child.destroy());
        while let Some(subscriber) = self.pop_subscriber() {
            subscriber.listener.on_destroy();
        }
        if let Some(parent) = &self.parent {
            parent.state.lock().children.remove(&self.id);
        }
    }

    pub(super) fn add_listener(&self, listener: Arc<dyn LifecycleListener>) {
        let subscriber = Subscriber::new(listener);
        self.state.lock().subscribers.push(subscriber.clone());
        match self.phase() {
            Phase::Destroyed => self.destroy(),
            _ => self.tell(&subscriber),
        }
    }

    pub(super) fn remove_listener(&self, listener: &Arc<dyn LifecycleListener>) {
        // The caller's own handle keeps the listener from being dropped under the lock.
        self.state
            .lock()
            .subscribers
            .retain(|subscriber| !Arc::ptr_eq(&subscriber.listener, listener));
    }

    fn announce(&self) {
        let subscribers = self.state.lock().subscribers.clone();
        subscribers.iter().for_each(|subscriber| self.tell(subscriber));
        self.children().iter().for_each(|child| child.announce());
    }

    fn tell(&self, subscriber: &Subscriber) {
        subscriber.catch_up(|| {
            Some(self.phase())
                .filter(|&phase| phase != Phase::Destroyed)
                .map(|phase| phase == Phase::Started)
        });
    }

    fn pop_subscriber(&self) -> Option<Arc<Subscriber>> {
        self.state.lock().subscribers.pop()
    }

    fn children(&self) -> Vec<Arc<Self>> {
        self.state.lock().children.values().filter_map(Weak::upgrade).collect()
    }
}
