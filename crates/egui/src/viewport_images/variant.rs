//! One picture at one size.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::time::{Duration, Instant};

use alight::{Image, Layers, Priority, Request, Size, Slot, SlotStatus, Visibility};
use egui::{Context, ViewportId};

use super::requested_size::RequestedSize;
use super::sightings::Proximity;
use super::textures::Textures;

/// That a window is hidden is found only when the root viewport wakes, so all work wakes it this soon.
const WAKE_UP: Duration = Duration::from_millis(200);

/// What to draw for a request.
#[derive(Default)]
pub(crate) struct Appearance {
    pub(crate) layers: Layers,
    pub(crate) status: SlotStatus,
    /// The size that it was loaded for, which after a resize is the old one.
    pub(crate) loaded_for: Size,
}

/// One size of a tracked image. It has a slot from when its load begins until it is far away.
pub(super) struct Variant {
    pub(super) requested: RequestedSize,
    /// When it was first asked for, on egui's clock.
    pub(super) since: f64,
    /// Where this pass asked for it.
    pub(super) sightings: Vec<usize>,
    /// As of the last pass that ended.
    pub(super) proximity: Proximity,
    load: Option<(Arc<Slot>, Request)>,
}

impl Variant {
    pub(super) fn new(requested: RequestedSize, since: f64) -> Self {
        Self { requested, since, sightings: Vec::new(), proximity: Proximity::Visible, load: None }
    }

    fn slot(&self) -> Option<&Slot> {
        self.load.as_ref().map(|(slot, _)| &**slot)
    }

    pub(super) fn has_begun(&self) -> bool {
        self.load.is_some()
    }

    fn status(&self) -> SlotStatus {
        self.slot().map_or(SlotStatus::Loading, Slot::status)
    }

    pub(super) fn is_loading(&self) -> bool {
        self.has_begun() && matches!(self.status(), SlotStatus::Loading | SlotStatus::Paused)
    }

    /// The finished picture, or its current frame.
    pub(super) fn picture(&self) -> Option<Image> {
        self.slot().filter(|slot| matches!(slot.status(), SlotStatus::Ready))?.image()
    }

    pub(super) fn serves(&self, requested: RequestedSize) -> bool {
        self.picture().is_some_and(|picture| requested.is_met_by(self.requested, picture.size()))
    }

    /// The status is read first, so that `Ready` never comes with a placeholder.
    pub(super) fn appearance(&self) -> Appearance {
        let status = self.status();
        let layers = self.slot().map(|slot| slot.layers(Instant::now())).unwrap_or_default();
        Appearance { layers, status, loaded_for: self.requested.size }
    }

    pub(super) fn begin(&mut self, ctx: &Context, request: Request, textures: &Textures) {
        let slot = Arc::new(Slot::with_size(self.requested.size));
        self.load = Some((slot.clone(), self.requested.apply(request)));
        self.steer(true);

        let own = Arc::downgrade(&slot);
        let ctx = ctx.clone();
        let textures = textures.clone();
        let viewport = ctx.viewport_id();
        let max_side = ctx.input(|input| input.max_texture_side);
        let last = AtomicUsize::new(0);
        slot.on_change(move || {
            let Some(slot) = own.upgrade() else { return };
            let is_new =
                slot.image().is_some_and(|image| textures.prepare(&image, max_side, &last));
            if is_new || slot.progress().is_none() {
                ctx.request_repaint_of(viewport);
            }
            ctx.request_repaint_after_for(WAKE_UP, ViewportId::ROOT);
        });
    }

    /// Says whether a load or a picture was given up.
    pub(super) fn move_to(&mut self, proximity: Proximity) -> bool {
        if std::mem::replace(&mut self.proximity, proximity) == proximity {
            return false;
        }
        if proximity == Proximity::Far {
            return self.load.take().is_some();
        }
        self.steer(self.is_loading());
        false
    }

    /// Binding an equivalent request again keeps its load and changes its priority.
    fn steer(&self, binds: bool) {
        let Some((slot, request)) = &self.load else { return };
        let is_visible = self.proximity == Proximity::Visible;
        slot.binding().set_visibility(if is_visible {
            Visibility::Visible
        } else {
            Visibility::Hidden
        });
        if binds {
            let request = request.clone();
            if is_visible { request } else { request.priority(Priority::Low) }.into_target(&**slot);
        }
    }
}
