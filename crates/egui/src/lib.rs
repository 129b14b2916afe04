//! Makes egui load its pictures with alight. The package `alight-egui` is for egui 0.38, and
//! `alight-egui-037` and `alight-egui-036` are the same crate for those versions.
//!
//! After [`install`], `ui.image(url)` is decoded at the size shown, cached, animated and released
//! when it scrolls away. [`Picture`] shows any request, with its placeholder, transformations and fade.
//!
//! ```
//! # fn set_up(ctx: &egui::Context) -> Result<(), alight::Error> {
//! alight_egui::install(ctx, "org.example.Viewer")?;
//! # Ok(()) }
//! # fn ui(ui: &mut egui::Ui, url: &str) {
//! ui.image(url);
//! let avatar = alight_egui::with(ui).load(url).circle_crop().cross_fade();
//! ui.add(alight_egui::Picture::new(avatar).size([48.0, 48.0]));
//! # }
//! ```
//!
//! ```text
//! ui.image --> loader --+                         +--> variant (a Slot) for each size
//!                       +--> viewport -> images --+
//! Picture --------------+    (a Host)             +--> textures
//! ```
//!
//! A pass says which pictures it wants, how large and how near the screen. When it ends, the viewport
//! begins the loads that are missing, nearest first, and drops all that the pass did not ask for.

mod loader;
mod picture;
mod plugin;
mod uri;
mod viewport;
mod viewport_images;

use std::sync::Arc;

pub use alight;
use alight::{Alight, Error, ErrorKind, Host, Lifecycle, RequestManager};
use egui::Context;
pub use picture::Picture;

use crate::loader::Loader;
use crate::plugin::Viewports;

/// Builds a loader with [`Builder::desktop`](alight::Builder::desktop) and installs it.
///
/// # Errors
/// If `app_id` cannot name a folder, or the loader cannot be built.
#[cfg(feature = "desktop")]
pub fn install(ctx: &Context, app_id: &str) -> Result<Alight, Error> {
    let alight = Alight::builder().desktop(app_id)?.build()?;
    install_with(ctx, &alight);
    Ok(alight)
}

/// Makes `alight` load the pictures of `ui.image` and `egui::Image`, in place of any loader
/// installed before. A texture loader of your own must be added after this call.
pub fn install_with(ctx: &Context, alight: &Alight) {
    let viewports = Viewports::of(ctx);
    if viewports.replace_loader(alight.clone()).is_none() {
        ctx.add_texture_loader(Arc::new(Loader::new(viewports)));
    }
}

/// Stops the loads of hidden windows. Call it from eframe's `App::logic`, which runs even while
/// egui runs no pass. Loads go on with the next pass of a window that can be seen.
pub fn follow_windows(ctx: &Context) {
    Viewports::of(ctx).stop_hidden(ctx);
}

/// Ends all loads and lets the context be freed. Call it from eframe's `App::on_exit` if the process
/// goes on without egui. Later versions of egui tell alight of their exit themselves.
#[cfg(egui_036)]
pub fn on_exit(ctx: &Context) {
    Viewports::of(ctx).end();
}

/// The host of the current viewport's window. Make children of it for tabs and pages.
pub fn host(ctx: &Context) -> Host {
    Viewports::of(ctx).current(ctx).host().clone()
}

/// The installed loader's manager for the current viewport. With none installed, its loads fail
/// with an error that says so.
pub fn with(ctx: &Context) -> RequestManager {
    let host = host(ctx);
    match Viewports::of(ctx).loader() {
        Some(alight) => alight.with(&host),
        None => {
            let message = "no loader is installed; call `alight_egui::install` first";
            RequestManager::failed(host.id(), Error::new(ErrorKind::InvalidInput, message))
        }
    }
}
