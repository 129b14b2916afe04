//! One texture for each picture on show, however many widgets show it.

use std::collections::HashMap;
use std::sync::Arc;

use alight::Image;
use egui::{ColorImage, Context, TextureHandle, TextureId, TextureOptions};
use parking_lot::Mutex;

use super::pixels;

/// By the address of the pixels, which is theirs for as long as the image is held. Clones are the same.
#[derive(Clone, Default)]
pub(super) struct Textures(Arc<Mutex<HashMap<usize, Held>>>);

struct Held {
    _image: Image,
    prepared: Option<ColorImage>,
    textures: Vec<(TextureOptions, TextureHandle)>,
    is_wanted: bool,
}

impl Held {
    fn new(image: &Image, prepared: Option<ColorImage>) -> Self {
        Self { _image: image.clone(), prepared, textures: Vec::new(), is_wanted: true }
    }
}

fn address(image: &Image) -> usize {
    image.pixels().as_ptr().addr()
}

impl Textures {
    /// Copies the pixels for egui on the caller's thread, to spare the UI's. Says whether they were new.
    pub(super) fn prepare(&self, image: &Image, max_side: usize) -> bool {
        let is_new = !self.0.lock().contains_key(&address(image));
        if is_new {
            let held = Held::new(image, Some(pixels::convert(image, max_side)));
            self.0.lock().entry(address(image)).or_insert(held);
        }
        is_new
    }

    pub(super) fn get(&self, ctx: &Context, image: &Image, options: TextureOptions) -> TextureId {
        let mut all = self.0.lock();
        let held = all.entry(address(image)).or_insert_with(|| Held::new(image, None));
        held.is_wanted = true;
        if let Some((_, texture)) = held.textures.iter().find(|(own, _)| *own == options) {
            return texture.id();
        }
        let convert = || pixels::convert(image, ctx.input(|input| input.max_texture_side));
        let texture =
            ctx.load_texture("alight", held.prepared.take().unwrap_or_else(convert), options);
        held.textures.push_mut((options, texture)).1.id()
    }

    /// Frees those that were neither prepared nor asked for since the last sweep.
    pub(super) fn sweep(&self) {
        self.0.lock().retain(|_, held| std::mem::take(&mut held.is_wanted));
    }

    pub(super) fn bytes(&self) -> usize {
        let all = self.0.lock();
        all.values().flat_map(|held| &held.textures).map(|(_, texture)| texture.byte_size()).sum()
    }
}
