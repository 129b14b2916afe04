//! One window: its host and its pictures.

use std::sync::atomic::{AtomicBool, Ordering};

use alight::Host;
use egui::{Context, ViewportId};
use parking_lot::{Mutex, MutexGuard};

use crate::uri;
use crate::viewport_images::{Pass, ViewportImages};

pub(crate) struct Viewport {
    id: ViewportId,
    host: Host,
    is_in_pass: AtomicBool,
    images: Mutex<ViewportImages>,
    /// URIs to forget, where `None` is all. A listener may ask while `images` is locked.
    forgotten: Mutex<Vec<Option<String>>>,
}

impl Viewport {
    pub(crate) fn new(id: ViewportId) -> Self {
        let (host, is_in_pass, images, forgotten) = Default::default();
        Self { id, host, is_in_pass, images, forgotten }
    }

    pub(crate) fn id(&self) -> ViewportId {
        self.id
    }

    pub(crate) fn host(&self) -> &Host {
        &self.host
    }

    pub(crate) fn images(&self) -> MutexGuard<'_, ViewportImages> {
        let forgotten = std::mem::take(&mut *self.forgotten.lock());
        let mut images = self.images.lock();
        for gone in forgotten {
            images.remove_uris(|uri| {
                gone.as_deref()
                    .is_none_or(|gone| gone == uri || Some(gone) == uri::before_frame(uri))
            });
        }
        images
    }

    pub(crate) fn forget(&self, uri: Option<&str>) {
        self.forgotten.lock().push(uri.map(str::to_owned));
    }

    pub(crate) fn is_in_pass(&self) -> bool {
        self.is_in_pass.load(Ordering::Relaxed)
    }

    pub(crate) fn begin_pass(&self) {
        self.is_in_pass.store(true, Ordering::Relaxed);
    }

    pub(crate) fn end_pass(&self, ctx: &Context, pass: Pass) {
        self.images().end_pass(ctx, pass);
        self.is_in_pass.store(false, Ordering::Relaxed);
    }
}

/// The application may still hold clones of the host.
impl Drop for Viewport {
    fn drop(&mut self) {
        self.host.destroy();
    }
}
