//! One receiver, as the engine's target.

use std::sync::Arc;
use std::time::Duration;

use alight_core::{
    Binding, Blend, Error, Image, Request, Target, TargetSize, Transform, Transition, Visibility,
};
use alight_lifecycle::Host;
use parking_lot::Mutex;

use super::bitmaps::Bitmaps;
use super::layout::{Layout, Manner};
use super::role::{Role, stood_for};
use crate::java::{self, Callbacks};

pub(crate) struct Receiver {
    pub(super) id: i64,
    binding: Binding,
    bitmaps: Arc<Bitmaps>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// The host of the request, until that is cleared.
    host: Option<Host>,
    manner: Manner,
    default_transform: Option<Transform>,
    transition: Option<Arc<dyn Transition>>,
    is_detached: bool,
    is_hidden: bool,
}

impl Receiver {
    pub(super) fn new(id: i64, bitmaps: Arc<Bitmaps>) -> Self {
        Self { id, binding: Binding::new(), bitmaps, state: Mutex::default() }
    }

    pub(crate) fn bind(
        self: &Arc<Self>,
        request: Request,
        manner: Manner,
        layout: Option<Layout>,
        host: Host,
    ) {
        let size = layout.map_or(TargetSize::Original, |layout| layout.size(manner.crops));
        {
            let mut state = self.state.lock();
            state.default_transform = layout.and_then(|layout| manner.default_transform(layout));
            // A list binds its rows before it attaches them.
            (state.host, state.manner, state.is_detached) = (Some(host), manner, false);
        }
        if size != self.binding.size() {
            // The earlier request would load for the new size, and tell the new listeners.
            self.binding.clear();
            self.binding.set_size(size);
        }
        request.into_target(self);
        self.update_visibility();
    }

    pub(crate) fn clear(&self) {
        let _host = self.state.lock().host.take();
        self.binding.clear();
    }

    pub(crate) fn is_over(&self) -> bool {
        self.state.lock().host.as_ref().is_none_or(Host::is_destroyed)
    }

    pub(crate) fn set_layout(&self, layout: Layout) {
        let crops = self.state.lock().manner.crops;
        self.binding.set_size(layout.size_after(self.binding.size(), crops));
    }

    pub(crate) fn set_attached(&self, is_attached: bool) {
        self.state.lock().is_detached = !is_attached;
        self.update_visibility();
    }

    pub(crate) fn set_shown(&self, is_shown: bool) {
        self.state.lock().is_hidden = !is_shown;
        self.update_visibility();
    }

    /// What to draw when the transition has run for `elapsed`, or `None` once it is over.
    pub(crate) fn blend(&self, elapsed: Duration) -> Option<Blend> {
        let transition = self.state.lock().transition.clone()?;
        let duration = transition.duration();
        (elapsed < duration).then(|| transition.blend(elapsed.div_duration_f32(duration)))
    }

    pub(super) fn prepare(&self, image: &Image) -> Result<(), Error> {
        self.bitmaps.prepare(self.id, image)
    }

    fn update_visibility(&self) {
        let visibility = match &*self.state.lock() {
            State { is_detached: true, manner, .. } if manner.clears_on_detach => {
                Visibility::Detached
            }
            State { is_detached: false, is_hidden: false, .. } => Visibility::Visible,
            _ => Visibility::Hidden,
        };
        self.binding.set_visibility(visibility);
    }
}

impl Target for Receiver {
    fn binding(&self) -> &Binding {
        &self.binding
    }

    fn default_transform(&self) -> Option<Transform> {
        self.state.lock().default_transform.clone()
    }

    fn show(&self, image: Option<Image>) {
        const NO_DRAWABLE: (i32, i32) = (-1, -1);
        let drawable = image.as_ref().and_then(stood_for);
        if let Some(image) = image.filter(|_| drawable.is_none()) {
            return self.on_ready(image, None);
        }
        self.bitmaps.forget(self.id);
        let (part, role) = drawable.unwrap_or(NO_DRAWABLE);
        java::call(|env| Callbacks::show_drawable(env, self.id, part, role));
    }

    fn on_ready(&self, image: Image, transition: Option<Arc<dyn Transition>>) {
        if self.prepare(&image).is_err() {
            return self.show(Some(Role::Error.stand_in(0)));
        }
        let fades = transition.is_some();
        if fades {
            let _earlier = std::mem::replace(&mut self.state.lock().transition, transition);
        }
        java::call(|env| Callbacks::show_bitmap(env, self.id, fades));
    }

    fn on_frame(&self, image: Image) {
        if !self.bitmaps.show_frame(self.id, &image) {
            self.show(Some(image));
        }
    }
}

impl Drop for Receiver {
    fn drop(&mut self) {
        self.bitmaps.forget(self.id);
    }
}
