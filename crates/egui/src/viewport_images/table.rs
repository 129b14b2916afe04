//! The [`ViewportImages`]: every entry of a viewport, found by its URI or its request.

use std::collections::{HashMap, HashSet};

use alight::{Error, Image, Request, Slot, SlotStatus};
use egui::load::has_extension;
use egui::{Context, Rect, SizeHint, TextureId, TextureOptions, Ui, Vec2, vec2};

use super::request_table::RequestTable;
use super::requested_size::{RequestedSize, points};
use super::sightings::{ExpectedRect, Pass, Proximity, Sightings};
use super::textures::Textures;
use super::tracked_image::TrackedImage;
use super::variant::Appearance;

/// Where a URI stands. The sizes are for layout.
pub(crate) enum UriStatus {
    Loading(Option<Vec2>),
    Ready(Image, Vec2),
    Failed(Error),
}

/// What one viewport shows and loads.
#[derive(Default)]
pub(crate) struct ViewportImages {
    uris: HashMap<String, TrackedImage>,
    requests: RequestTable,
    /// URIs that egui's other loaders show. Trying them again would hide their picture meanwhile.
    handed_on: HashSet<String>,
    sightings: Sightings,
    textures: Textures,
}

impl ViewportImages {
    pub(crate) fn has_uri(&self, uri: &str) -> bool {
        self.uris.contains_key(uri)
    }

    pub(crate) fn add_uri(&mut self, uri: &str, request: Request) {
        self.uris.insert(uri.to_owned(), TrackedImage::new(request));
    }

    pub(crate) fn remove_uris(&mut self, is_gone: impl Fn(&str) -> bool) {
        self.uris.retain(|uri, _| !is_gone(uri));
        self.handed_on.retain(|uri| !is_gone(uri));
    }

    pub(crate) fn hand_on(&mut self, uri: &str) {
        self.handed_on.insert(uri.to_owned());
    }

    pub(crate) fn has_handed_on(&self, uri: &str) -> bool {
        self.handed_on.contains(uri)
    }

    /// A load waits for the end of the pass, when its place is known. But a picture in memory must
    /// show at once, so a new URI comes with a request that looks only there.
    pub(crate) fn ask_uri(
        &mut self,
        ctx: &Context,
        uri: &str,
        hint: SizeHint,
        memory_only: Option<Request>,
    ) -> UriStatus {
        let Some(entry) = self.uris.get_mut(uri) else { return UriStatus::Loading(None) };
        let is_vector = has_extension(uri, "svg") || has_extension(uri, "svgz");
        let requested = RequestedSize::for_hint(hint, entry.own_size, is_vector, max_side(ctx));
        if requested.size.is_empty() {
            return UriStatus::Loading(None);
        }
        let hit = memory_only.and_then(|request| {
            let slot = Slot::with_size(requested.size);
            requested.apply(request).into_target(&slot);
            matches!(slot.status(), SlotStatus::Ready).then(|| (slot, entry.request.clone()))
        });
        let variant = entry.ask(ctx, requested, self.sightings.add(ctx, Proximity::Visible));
        if let Some((_keeps_it_in_memory, request)) = hit {
            variant.begin(ctx, request, &self.textures);
        }
        let Appearance { layers, status, .. } = variant.appearance();
        let is_own_size = variant.requested.is_own_size();
        let picture = layers.new.filter(|_| matches!(status, SlotStatus::Ready));
        if let Some(picture) = &picture {
            entry.last_size = Some(picture.size());
            entry.own_size = entry.own_size.or(entry.last_size.filter(|_| is_own_size));
        }
        let size =
            entry.own_size.or(entry.last_size.filter(|_| !requested.is_own_size())).map(points);
        self.sightings.seek(ctx, expected_rect(hint, size, ctx.pixels_per_point()));
        match (status, picture, size) {
            (SlotStatus::Failed(error), ..) => UriStatus::Failed(error),
            (_, Some(picture), Some(size)) => UriStatus::Ready(picture, size),
            _ => UriStatus::Loading(size),
        }
    }

    pub(crate) fn ask_request(&mut self, ui: &Ui, request: Request, rect: Rect) -> Appearance {
        let requested =
            RequestedSize::for_request(rect.size() * ui.pixels_per_point(), max_side(ui));
        if requested.size.is_empty() {
            return Appearance::default();
        }
        let proximity = Proximity::of(ui, ui.clip_rect().intersect(rect));
        let (entry, is_new) = self.requests.find_or_add(&request);
        let begins_now = is_new && proximity == Proximity::Visible;
        let variant = entry.ask(ui, requested, self.sightings.add(ui, proximity));
        if begins_now {
            variant.begin(ui, request, &self.textures);
        }
        variant.appearance()
    }

    pub(crate) fn texture(
        &self,
        ctx: &Context,
        image: &Image,
        options: TextureOptions,
    ) -> TextureId {
        self.textures.get(ctx, image, options)
    }

    pub(crate) fn texture_bytes(&self) -> usize {
        self.textures.bytes()
    }

    /// What is gone makes room first. Then loads begin: visible ones before near ones, and each in
    /// the order of the pass.
    pub(crate) fn end_pass(&mut self, ctx: &Context, pass: Pass) {
        let sightings = self.sightings.finish(ctx, pass);
        self.uris.retain(|_, entry| entry.settle(ctx, &sightings));
        self.requests.retain(|entry| entry.settle(ctx, &sightings));
        self.textures.sweep();

        let entries = self.uris.values_mut().chain(self.requests.iter_mut());
        let mut queue: Vec<_> = entries.filter(|entry| entry.rank.0 != Proximity::Far).collect();
        queue.sort_unstable_by_key(|entry| entry.rank);
        queue.into_iter().for_each(|entry| entry.begin_due(ctx, &self.textures));
    }
}

fn max_side(ctx: &Context) -> usize {
    ctx.input(|input| input.max_texture_side)
}

/// The place that `egui::Image` takes for a picture of `size`. It takes an unknown one to be square.
fn expected_rect(hint: SizeHint, size: Option<Vec2>, pixels_per_point: f32) -> ExpectedRect {
    match hint {
        SizeHint::Size { width, height, maintain_aspect_ratio: false } => {
            ExpectedRect::Exactly(vec2(width as f32, height as f32) / pixels_per_point)
        }
        _ => ExpectedRect::Shaped(size.unwrap_or(Vec2::splat(1.0))),
    }
}
