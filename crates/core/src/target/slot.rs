//! A ready-made target that a UI reads each frame.

use std::fmt;
use std::sync::{Arc, Weak};
use std::time::Instant;

use parking_lot::Mutex;

use super::binding::Binding;
use super::callbacks::TargetRef;
use super::control::TargetSize;
use super::mailbox::{Delivery, Mailbox};
use super::notification::{Notification, Recipient};
use super::slot_state::{Fade, Layers, SlotState, SlotStatus};
use crate::fetch::Progress;
use crate::image::Image;

/// A ready-made target that a UI reads each frame, from any thread.
///
/// Clones share one request, which ends when the last is dropped. Once `into_target` or `clear` has
/// returned, the slot never shows the earlier request's picture.
///
/// ```
/// # use alight_core::Slot;
/// let slot = Slot::with_size((300, 200));
/// slot.on_change(|| { /* ask the toolkit to draw again */ });
/// if let Some(image) = slot.image() { /* draw it */ }
/// ```
#[derive(Clone, Default)]
pub struct Slot(Arc<Shared>);

/// The display is apart from the binding so that a delivery never delays the drop that clears.
#[derive(Default)]
struct Shared {
    display: Arc<Display>,
    binding: Binding,
}

/// What the slot shows, and whom to tell when that changes.
#[derive(Default)]
struct Display {
    state: Mutex<SlotState>,
    on_change: Mutex<Option<Arc<dyn Fn() + Send + Sync>>>,
}

impl Slot {
    /// A slot that loads at the picture's own size, unless the request has one.
    pub fn new() -> Self {
        Self::default()
    }

    /// A slot with a size, or with [`TargetSize::Unknown`] to make loads wait for layout.
    pub fn with_size(size: impl Into<TargetSize>) -> Self {
        let slot = Self::new();
        slot.binding().set_size(size);
        slot
    }

    /// Sets the slot's size, visibility and priority.
    pub fn binding(&self) -> &Binding {
        &self.0.binding
    }

    /// Ends the request. The slot shows its placeholder.
    pub fn clear(&self) {
        self.binding().clear();
    }

    /// Calls `callback` after every change, on any thread. It replaces an earlier one, and must not
    /// own the slot, which would then never be dropped.
    pub fn on_change(&self, callback: impl Fn() + Send + Sync + 'static) {
        let _earlier = self.0.display.on_change.lock().replace(Arc::new(callback));
    }

    /// What to show now: the picture or its current frame, else a thumbnail, a preview, the
    /// placeholder or the error picture.
    pub fn image(&self) -> Option<Image> {
        self.layers(Instant::now()).new
    }

    /// What to show at `now`, with any transition.
    pub fn layers(&self, now: Instant) -> Layers {
        let elapsed = |fade: &Fade| now.saturating_duration_since(fade.began);
        let mut state = self.0.display.state.lock();
        let _finished = state.fade.take_if(|fade| elapsed(fade) >= fade.duration);
        let new = state.image.clone();
        let fade = state.fade.clone();
        drop(state);
        let Some(fade) = fade else { return Layers { new, ..Layers::default() } };
        let blend = fade.transition.blend(elapsed(&fade).div_duration_f32(fade.duration));
        Layers { old: fade.old, new, blend, in_transition: true }
    }

    /// Where the request stands.
    pub fn status(&self) -> SlotStatus {
        self.0.display.state.lock().status.clone()
    }

    /// How far the download is, while one runs.
    pub fn progress(&self) -> Option<Progress> {
        self.0.display.state.lock().progress
    }
}

/// Applies notifications to a slot, without keeping it alive.
struct SlotRecipient(Weak<Display>);

impl Recipient for SlotRecipient {
    fn receive(&self, notification: &Notification) {
        let Some(display) = self.0.upgrade() else { return };
        let fade = notification.transition().map(|transition| Fade {
            old: None,
            began: Instant::now(),
            duration: transition.duration(),
            transition,
        });
        let mut state = display.state.lock();
        let Some(next) = state.after(notification, fade.as_ref()) else { return };
        let replaced = std::mem::replace(&mut *state, next);
        drop(state);
        drop(replaced);
        let on_change = display.on_change.lock().clone();
        if let Some(on_change) = on_change {
            on_change();
        }
    }
}

impl<'a> From<&'a Slot> for TargetRef<'a> {
    /// Each request gets its own mailbox, so its first news never waits behind an older request's.
    fn from(slot: &'a Slot) -> Self {
        let mailbox = Mailbox::new(SlotRecipient(Arc::downgrade(&slot.0.display)), Delivery::Slot);
        Self { binding: slot.binding(), mailbox, default_transform: None }
    }
}

impl fmt::Debug for Slot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Slot").field("status", &self.status()).finish_non_exhaustive()
    }
}
