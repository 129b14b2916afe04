//! What the owner of a request can change while it runs.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Weak};

use crate::options::Priority;
use crate::size::Size;

/// The size for which a target wants its picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TargetSize {
    /// The picture's own.
    #[default]
    Original,
    /// Not laid out yet. A request with no size of its own waits.
    Unknown,
    /// This many pixels. A side of zero counts as `Unknown`.
    Pixels(Size),
}

impl From<Size> for TargetSize {
    fn from(size: Size) -> Self {
        Self::Pixels(size)
    }
}

impl From<(u32, u32)> for TargetSize {
    fn from(size: (u32, u32)) -> Self {
        Self::Pixels(size.into())
    }
}

/// Whether a target can be seen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Visibility {
    /// It loads and plays.
    #[default]
    Visible,
    /// It loads and keeps its picture, but an animation halts.
    Hidden,
    /// Its load stops and its picture is released, until it is attached again.
    Detached,
}

/// What a target has said about itself. The revision orders changes made on different threads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct TargetState {
    pub(crate) size: TargetSize,
    pub(crate) visibility: Visibility,
    pub(crate) revision: u64,
}

/// Names the holder of one request at a time. Every binding, future and preload has its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TargetId(u64);

impl TargetId {
    pub(crate) fn new() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// The engine, as a target sees it.
pub(crate) trait EngineControl: Send + Sync {
    fn clear(self: Arc<Self>, target_id: TargetId);
    fn set_target_state(self: Arc<Self>, target_id: TargetId, target_state: TargetState);
    fn set_priority(self: Arc<Self>, target_id: TargetId, priority: Priority);
}

/// Steers a load that has no target. Dropping the handle leaves the load running.
#[derive(Clone)]
pub struct RequestHandle {
    pub(crate) engine: Weak<dyn EngineControl>,
    pub(crate) target_id: TargetId,
}

impl RequestHandle {
    /// Ends the load, unless it has ended.
    pub fn cancel(&self) {
        if let Some(engine) = self.engine.upgrade() {
            engine.clear(self.target_id);
        }
    }

    /// Moves the load in the queues.
    pub fn set_priority(&self, priority: Priority) {
        if let Some(engine) = self.engine.upgrade() {
            engine.set_priority(self.target_id, priority);
        }
    }

    pub(crate) fn set_target_state(&self, target_state: TargetState) {
        if let Some(engine) = self.engine.upgrade() {
            engine.set_target_state(self.target_id, target_state);
        }
    }
}

impl fmt::Debug for RequestHandle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RequestHandle").finish_non_exhaustive()
    }
}
