//! A target's hold on its one request.

use std::fmt;
use std::sync::{Arc, Weak};

use parking_lot::Mutex;

use super::control::{EngineControl, RequestHandle, TargetId, TargetSize, TargetState, Visibility};
use super::mailbox::Mailbox;
use crate::options::{Priority, RequestSpec};

/// Holds a [`Target`](crate::Target)'s one request, and clears it when dropped.
///
/// Through it the target says how large it is and whether it can be seen.
///
/// ```
/// # use alight_core::{Slot, Visibility};
/// let cell = Slot::new();
/// // After layout, and when the cell scrolls out of sight:
/// cell.binding().set_size((300, 200));
/// cell.binding().set_visibility(Visibility::Hidden);
/// ```
pub struct Binding {
    target_id: TargetId,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    target_state: TargetState,
    bound: Option<(Weak<dyn EngineControl>, Weak<RequestSpec>)>,
    mailbox: Option<Arc<Mailbox>>,
}

impl Binding {
    /// A binding that loads at the picture's own size, unless the request has one.
    pub fn new() -> Self {
        Self { target_id: TargetId::new(), state: Mutex::default() }
    }

    /// A binding with a size, or with [`TargetSize::Unknown`] to make loads wait for layout.
    pub fn with_size(size: impl Into<TargetSize>) -> Self {
        let binding = Self::new();
        binding.set_size(size);
        binding
    }

    /// The size last set.
    pub fn size(&self) -> TargetSize {
        self.target_state().size
    }

    /// Sets the size. A request that takes its size from the target loads for the new one, and the
    /// picture on show stays until then.
    pub fn set_size(&self, size: impl Into<TargetSize>) {
        let size = match size.into() {
            TargetSize::Pixels(size) if size.is_empty() => TargetSize::Unknown,
            size => size,
        };
        self.change(|target_state| target_state.size = size);
    }

    /// Says whether the target can be seen. It holds for later requests too. Default: visible.
    pub fn set_visibility(&self, visibility: Visibility) {
        self.change(|target_state| target_state.visibility = visibility);
    }

    /// Moves the current request in the queues.
    pub fn set_priority(&self, priority: Priority) {
        if let Some(handle) = self.handle() {
            handle.set_priority(priority);
        }
    }

    /// Ends the current request, if any. The target hears `on_cleared`.
    pub fn clear(&self) {
        if let Some(handle) = self.handle() {
            handle.cancel();
        }
    }

    pub(crate) fn target_state(&self) -> TargetState {
        self.state.lock().target_state
    }

    /// One mailbox serves all of a target's requests, which keeps their notifications in order.
    pub(super) fn mailbox(&self, make: impl FnOnce() -> Arc<Mailbox>) -> Arc<Mailbox> {
        self.state.lock().mailbox.get_or_insert_with(make).clone()
    }

    /// Notes the next request. Returns the handle to it, and the request before it on that engine.
    pub(crate) fn rebind(
        &self,
        engine: Weak<dyn EngineControl>,
        spec: &Arc<RequestSpec>,
    ) -> (RequestHandle, Option<Arc<RequestSpec>>) {
        let before = self.state.lock().bound.replace((engine.clone(), Arc::downgrade(spec)));
        let previous = before.and_then(|(other, spec)| {
            if Weak::ptr_eq(&other, &engine) {
                return spec.upgrade();
            }
            RequestHandle { engine: other, target_id: self.target_id }.cancel();
            None
        });
        (RequestHandle { engine, target_id: self.target_id }, previous)
    }

    fn handle(&self) -> Option<RequestHandle> {
        let engine = self.state.lock().bound.as_ref()?.0.clone();
        Some(RequestHandle { engine, target_id: self.target_id })
    }

    fn change(&self, edit: impl FnOnce(&mut TargetState)) {
        let target_state = {
            let target_state = &mut self.state.lock().target_state;
            let before = *target_state;
            edit(target_state);
            if *target_state == before {
                return;
            }
            target_state.revision += 1;
            *target_state
        };
        if let Some(handle) = self.handle() {
            handle.set_target_state(target_state);
        }
    }
}

impl Default for Binding {
    fn default() -> Self {
        Self::new()
    }
}

impl Drop for Binding {
    fn drop(&mut self) {
        self.clear();
    }
}

impl fmt::Debug for Binding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let TargetState { size, visibility, .. } = self.target_state();
        f.debug_struct("Binding").field("size", &size).field("visibility", &visibility).finish()
    }
}
