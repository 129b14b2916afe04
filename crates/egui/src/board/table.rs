//! The [`Board`]: every entry of a viewport, found by its URI or its request.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use alight::{Error, Image, Request, Slot, SlotStatus};
use egui::load::has_extension;
use egui::{Context, Rect, SizeHint, TextureId, TextureOptions, Ui, Vec2, vec2};

use super::entry::Entry;
use super::sightings::{Nearness, Pass, Place, Sightings};
use super::textures::Textures;
use super::variant::View;
use super::want::{Want, points};

/// Where a URI stands. The sizes are for layout.
pub(crate) enum Answer {
    Loading(Option<Vec2>),
    Ready(Image, Vec2),
    Failed(Error),
}

#[derive(Default)]
pub(crate) struct Board {
    uris: HashMap<String, Entry>,
    /// By a hash of the source's name.
    requests: HashMap<u64, Vec<Entry>>,
    /// URIs that egui's other loaders show. Trying them again would hide their picture meanwhile.
    handed_on: HashSet<String>,
    sightings: Sightings,
    textures: Textures,
}

impl Board {
    pub(crate) fn has_uri(&self, uri: &str) -> bool {
        self.uris.contains_key(uri)
    }

    pub(crate) fn add_uri(&mut self, uri: &str, request: Request) {
        self.uris.insert(uri.to_owned(), Entry::new(request));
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
    ) -> Answer {
        let Some(entry) = self.uris.get_mut(uri) else { return Answer::Loading(None) };
        let is_vector = has_extension(uri, "svg") || has_extension(uri, "svgz");
        let want = Want::for_hint(hint, entry.own_size, is_vector, max_side(ctx));
        if want.size.is_empty() {
            return Answer::Loading(None);
        }
        let hit = memory_only.and_then(|request| {
            let slot = Slot::with_size(want.size);
            want.apply(request).into_target(&slot);
            matches!(slot.status(), SlotStatus::Ready).then(|| (slot, entry.request.clone()))
        });
        let variant = entry.ask(ctx, want, self.sightings.add(ctx, Nearness::Visible));
        if let Some((_keeps_it_in_memory, request)) = hit {
            variant.begin(ctx, request, &self.textures);
        }
        let (View { layers, status, .. }, is_own_size) =
            (variant.view(), variant.want.is_own_size());
        let picture = layers.new.filter(|_| matches!(status, SlotStatus::Ready));
        if let Some(picture) = &picture {
            entry.last_size = Some(picture.size());
            entry.own_size = entry.own_size.or(entry.last_size.filter(|_| is_own_size));
        }
        let size = entry.own_size.or(entry.last_size.filter(|_| !want.is_own_size())).map(points);
        self.sightings.seek(ctx, place(hint, size, ctx.pixels_per_point()));
        match (status, picture, size) {
            (SlotStatus::Failed(error), ..) => Answer::Failed(error),
            (_, Some(picture), Some(size)) => Answer::Ready(picture, size),
            _ => Answer::Loading(size),
        }
    }

    pub(crate) fn ask_request(&mut self, ui: &Ui, request: Request, rect: Rect) -> View {
        let want = Want::for_request(rect.size() * ui.pixels_per_point(), max_side(ui));
        if want.size.is_empty() {
            return View::default();
        }
        let source = request.source();
        let name = (source.as_url(), source.as_file(), source.as_asset());
        let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(name);
        let entries = self.requests.entry(hash).or_default();
        let nearness = Nearness::of(ui, ui.clip_rect().intersect(rect));
        let (entry, begins_now) = match entries
            .iter()
            .position(|entry| entry.request.is_equivalent(&request))
        {
            Some(index) => (&mut entries[index], false),
            None => (entries.push_mut(Entry::new(request.clone())), nearness == Nearness::Visible),
        };
        let variant = entry.ask(ui, want, self.sightings.add(ui, nearness));
        if begins_now {
            variant.begin(ui, request, &self.textures);
        }
        variant.view()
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
        self.requests.retain(|_, entries| {
            entries.retain_mut(|entry| entry.settle(ctx, &sightings));
            !entries.is_empty()
        });
        self.textures.sweep();

        let entries = self.uris.values_mut().chain(self.requests.values_mut().flatten());
        let mut queue: Vec<_> = entries.filter(|entry| entry.rank.0 != Nearness::Far).collect();
        queue.sort_unstable_by_key(|entry| entry.rank);
        queue.into_iter().for_each(|entry| entry.begin_due(ctx, &self.textures));
    }
}

fn max_side(ctx: &Context) -> usize {
    ctx.input(|input| input.max_texture_side)
}

/// The place that `egui::Image` takes for a picture of `size`. It takes an unknown one to be square.
fn place(hint: SizeHint, size: Option<Vec2>, pixels_per_point: f32) -> Place {
    match hint {
        SizeHint::Size { width, height, maintain_aspect_ratio: false } => {
            Place::Exactly(vec2(width as f32, height as f32) / pixels_per_point)
        }
        _ => Place::Shaped(size.unwrap_or(Vec2::splat(1.0))),
    }
}
