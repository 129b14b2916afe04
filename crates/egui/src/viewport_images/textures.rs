//! One texture for each picture on show, however many widgets show it.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use alight::Image;
use egui::{ColorImage, Context, TextureHandle, TextureId, TextureOptions};
use parking_lot::Mutex;

use super::pixels;

/// By the address of the pixels, which is theirs for as long as the image is held. Clones are the same.
#[derive(Clone, Default)]
pub(super) struct Textures(Arc<Mutex<HashMap<usize, CachedTexture>>>);

/// A picture's copy for egui: converted off the UI thread if it came in time, and uploaded when drawn.
struct CachedTexture {
    _image: Image,
    prepared: Option<ColorImage>,
    textures: Vec<(TextureOptions, TextureHandle)>,
    is_wanted: bool,
}

impl CachedTexture {
    fn new(image: &Image, prepared: Option<ColorImage>) -> Self {
        Self { _image: image.clone(), prepared, textures: Vec::new(), is_wanted: true }
    }
}

fn address(image: &Image) -> usize {
    image.pixels().as_ptr().addr()
}

impl Textures {
    /// Copies the pixels for egui on the caller's thread, to spare the UI's. Says whether they were new.
    ///
    /// `last` is the caller's previous copy. If no pass took it, it goes: an animation in a window
    /// without passes would fill the memory.
    pub(super) fn prepare(&self, image: &Image, max_side: usize, last: &AtomicUsize) -> bool {
        if self.0.lock().contains_key(&address(image)) {
            return false;
        }
        let held = CachedTexture::new(image, Some(pixels::convert(image, max_side)));
        let mut all = self.0.lock();
        let last = last.swap(address(image), Ordering::Relaxed);
        if all.get(&last).is_some_and(|earlier| earlier.textures.is_empty()) {
            all.remove(&last);
        }
        all.entry(address(image)).or_insert(held);
        true
    }

    pub(super) fn get(&self, ctx: &Context, image: &Image, options: TextureOptions) -> TextureId {
        let mut all = self.0.lock();
        let held = all.entry(address(image)).or_insert_with(|| CachedTexture::new(image, None));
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
        let of_one = |held: &CachedTexture| {
            let uploaded: usize =
                held.textures.iter().map(|(_, texture)| texture.byte_size()).sum();
            uploaded + held.prepared.as_ref().map_or(0, |copy| copy.width() * copy.height() * 4)
        };
        self.0.lock().values().map(of_one).sum()
    }
}
