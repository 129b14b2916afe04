//! What is known about each window. iced tells a widget none of it, so it is kept for the process.

use std::collections::BTreeMap;
use std::sync::Arc;

use alight::Host;
use iced_core::window::Id;
use parking_lot::Mutex;

static WINDOWS: Mutex<BTreeMap<Option<Id>, Arc<Window>>> = Mutex::new(BTreeMap::new());

/// One window that pictures have been asked for in.
#[derive(Debug)]
pub(crate) struct Window {
    /// `None` stands for the main window, which is the oldest that is open.
    pub(crate) id: Option<Id>,
    pub(crate) host: Host,
    /// Pixels to a point. `None` until iced has said.
    scale: Mutex<Option<f32>>,
}

impl Window {
    pub(crate) fn get(id: Option<Id>) -> Arc<Self> {
        let new = || Arc::new(Self { id, host: Host::new(), scale: Mutex::new(None) });
        WINDOWS.lock().entry(id).or_insert_with(new).clone()
    }

    pub(crate) fn all() -> Vec<Arc<Self>> {
        WINDOWS.lock().values().cloned().collect()
    }

    pub(crate) fn scale(&self) -> Option<f32> {
        *self.scale.lock()
    }

    /// Says whether that is news.
    pub(crate) fn set_scale(&self, scale: f32) -> bool {
        self.scale.lock().replace(scale) != Some(scale)
    }

    /// Called when iced does not know the window. One that it has never known may be about to open,
    /// and another window can become the main one.
    pub(crate) fn note_missing(&self) {
        if self.id.is_some() && self.scale().is_some() {
            WINDOWS.lock().remove(&self.id);
            self.host.destroy();
        }
    }
}
