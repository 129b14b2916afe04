//! One picture, at every size that is asked for.
//!
//! A resize asks for a new size in each pass. So a size that is not the first must stand for a moment
//! before it is loaded, and until it is ready another size stands in for it.

use std::time::Duration;

use alight::{Request, Size};
use egui::Context;

use super::requested_size::RequestedSize;
use super::sightings::Proximity;
use super::textures::Textures;
use super::variant::Variant;

const SETTLING_SECONDS: f64 = 0.15;

/// A URI or request that the last pass asked for. It is dropped after a pass that does not.
pub(super) struct TrackedImage {
    pub(super) request: Request,
    /// The picture's own size, if it was ever loaded at it.
    pub(super) own_size: Option<Size>,
    /// The last size seen, which keeps the layout still while the picture is released.
    pub(super) last_size: Option<Size>,
    /// Its place in the queue: the nearest and then the earliest sighting of the last pass.
    pub(super) rank: (Proximity, usize),
    variants: Vec<Variant>,
}

impl TrackedImage {
    pub(super) fn new(request: Request) -> Self {
        let rank = (Proximity::Visible, 0);
        Self { request, own_size: None, last_size: None, rank, variants: Vec::new() }
    }

    /// Notes that `requested` is asked for, and gives the variant to show for it.
    pub(super) fn ask(
        &mut self,
        ctx: &Context,
        requested: RequestedSize,
        sighting: usize,
    ) -> &mut Variant {
        let ready = |variant: &Variant| variant.picture().map(|picture| picture.size());
        let exact = self.variants.iter().position(|variant| variant.requested == requested);
        let own = exact
            .filter(|&index| self.variants[index].has_begun())
            .or_else(|| self.variants.iter().position(|variant| variant.serves(requested)))
            .or(exact)
            .unwrap_or_else(|| {
                self.variants.push(Variant::new(requested, ctx.input(|input| input.time)));
                self.variants.len() - 1
            });
        let merit = |&index: &usize| {
            let variant = &self.variants[index];
            let is_own = index == own;
            let picture = ready(variant).map(|size| (is_own, size.area()));
            (picture, variant.has_begun(), is_own)
        };
        let shown = (0..self.variants.len()).max_by_key(merit).unwrap_or(own);
        self.variants[own].sightings.push(sighting);
        if shown != own {
            self.variants[shown].sightings.push(sighting);
        }
        &mut self.variants[shown]
    }

    /// Drops the sizes that the pass did not ask for, and releases those that are far away.
    /// Says whether any size is left.
    pub(super) fn settle(&mut self, ctx: &Context, sightings: &[Proximity]) -> bool {
        let mut first = None;
        self.variants.retain_mut(|variant| {
            let nearest = variant.sightings.drain(..).map(|index| (sightings[index], index)).min();
            first = first.into_iter().chain(nearest).min();
            // It takes one more pass to free the texture.
            if nearest.is_some_and(|(proximity, _)| variant.move_to(proximity)) {
                ctx.request_repaint();
            }
            nearest.is_some()
        });
        first.inspect(|&rank| self.rank = rank).is_some()
    }

    /// Begins the first size that is missing, if its time has come.
    pub(super) fn begin_due(&mut self, ctx: &Context, textures: &Textures) {
        let is_missing =
            |variant: &Variant| !variant.has_begun() && variant.proximity != Proximity::Far;
        let Some(index) = self.variants.iter().position(is_missing) else { return };
        // The one that is loading may prove to serve for both, and will wake the UI either way.
        let requested = self.variants[index].requested;
        if self.variants.iter().any(|variant| variant.is_loading() || variant.serves(requested)) {
            return;
        }
        let mut request = self.request.clone();
        if self.variants.iter().any(Variant::has_begun) {
            let wait =
                self.variants[index].since + SETTLING_SECONDS - ctx.input(|input| input.time);
            if wait > 0.0 {
                return ctx.request_repaint_after(Duration::from_secs_f64(wait));
            }
            request = request.no_transition();
        }
        self.variants[index].begin(ctx, request, textures);
        // What is in memory, and the placeholder, came inside that call.
        ctx.request_repaint();
    }
}
