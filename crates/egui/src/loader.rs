//! The texture loader behind `ui.image`.

use std::sync::atomic::{AtomicU64, Ordering};
use std::task::Poll;

use alight::{Error, ErrorKind, Host};
use egui::load::{LoadError, SizedTexture, TextureLoadResult, TextureLoader, TexturePoll};
use egui::{Context, SizeHint, TextureOptions};

use crate::plugin::Viewports;
use crate::uri::{self, UriSource};
use crate::viewport_images::UriStatus;

/// egui's texture loader for every URI, which passes each to the viewport that asks.
pub(crate) struct Loader {
    viewports: Viewports,
    /// Always stopped, so a load on it looks in memory and does nothing else.
    parked: Host,
    generation: AtomicU64,
}

/// Contexts may share a memory cache, so no two have the same generation.
fn next_generation() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl Loader {
    pub(crate) fn new(viewports: Viewports) -> Self {
        let parked = Host::new();
        parked.stop();
        Self { viewports, parked, generation: next_generation().into() }
    }

    fn forget_in_all_viewports(&self, uri: Option<&str>) {
        self.generation.store(next_generation(), Ordering::Relaxed);
        self.viewports.all().iter().for_each(|viewport| viewport.forget(uri));
    }
}

impl TextureLoader for Loader {
    fn id(&self) -> &str {
        egui::generate_loader_id!(Loader)
    }

    fn load(
        &self,
        ctx: &Context,
        uri: &str,
        options: TextureOptions,
        hint: SizeHint,
    ) -> TextureLoadResult {
        let viewport = self.viewports.current(ctx);
        let mut images = viewport.images();
        if images.has_handed_on(uri) {
            return Err(LoadError::NotSupported);
        }
        let mut memory_only = None;
        if !images.has_uri(uri) {
            let alight = self.viewports.loader().ok_or(LoadError::NotSupported)?;
            let generation = self.generation.load(Ordering::Relaxed);
            let Poll::Ready(named) = UriSource::resolve(ctx, uri, generation)? else {
                return Ok(TexturePoll::Pending { size: None });
            };
            images.add_uri(uri, named.request(&alight.with(viewport.host())));
            memory_only = Some(named.request(&alight.with(&self.parked)));
        }
        match images.ask_uri(ctx, uri, hint, memory_only) {
            UriStatus::Loading(size) => Ok(TexturePoll::Pending { size }),
            UriStatus::Ready(image, size) => {
                let id = images.texture(ctx, &image, options);
                Ok(TexturePoll::Ready { texture: SizedTexture::new(id, size) })
            }
            UriStatus::Failed(error) if is_for_other_loaders(ctx, &error) => {
                // What is no picture at all may be a login page, and be one next time.
                if error.kind() == ErrorKind::Unsupported {
                    images.hand_on(uri);
                }
                Err(LoadError::NotSupported)
            }
            UriStatus::Failed(error) => Err(LoadError::Loading(error.to_string())),
        }
    }

    /// The source is forgotten on disk too, so that it is really loaded again.
    fn forget(&self, uri: &str) {
        if let Some(alight) = self.viewports.loader() {
            let (source, second) = uri::locate(uri);
            second.into_iter().chain([source]).for_each(|source| drop(alight.invalidate(source)));
        }
        self.forget_in_all_viewports(Some(uri));
    }

    fn forget_all(&self) {
        self.forget_in_all_viewports(None);
    }

    fn byte_size(&self) -> usize {
        self.viewports.all().iter().map(|viewport| viewport.images().texture_bytes()).sum()
    }
}

/// A scheme or a format that alight does not know is left to egui's other loaders, if it has any.
fn is_for_other_loaders(ctx: &Context, error: &Error) -> bool {
    let is_unknown = matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::NotAPicture);
    is_unknown && !ctx.loaders().image.lock().is_empty()
}
