//! The lifecycle that never stops.

use std::sync::Arc;

use alight_core::{Lifecycle, LifecycleId, LifecycleListener};

use crate::host::Host;

/// The lifecycle of the application: always started, and ended only by being dropped.
#[derive(Debug, Default)]
pub struct ApplicationLifecycle(Host);

impl ApplicationLifecycle {
    /// A lifecycle with a new id.
    pub fn new() -> Self {
        Self::default()
    }
}

impl Lifecycle for ApplicationLifecycle {
    fn id(&self) -> LifecycleId {
        self.0.id()
    }

    fn add_listener(&self, listener: Arc<dyn LifecycleListener>) {
        self.0.add_listener(listener);
    }
}
