//! Shows alight's pictures in iced 0.14.
//!
//! A [`picture`] in `view` loads at its laid-out size once it is near the viewport, and lets go when
//! it leaves. The application keeps no state for it, and gets no message.
//!
//! ```no_run
//! use iced::Element;
//!
//! fn view(_: &()) -> Element<'_, ()> {
//!     alight_iced::picture("https://example.org/cover.jpg")
//!         .request(|request| request.center_crop().cross_fade())
//!         .width(300)
//!         .height(200)
//!         .into()
//! }
//!
//! fn main() -> iced::Result {
//!     iced::application(|| ((), alight_iced::follow_windows()), |_: &mut (), ()| {}, view).run()
//! }
//! ```
//!
//! Pictures come from the process-wide loader, which [`alight::init`] can set up.
//!
//! ```text
//! Picture (one view) -> PictureState (iced's tree) -> Slot -> loader
//!                              |                       |
//!                            Window (host, scale) <- follow_windows (redraws, asks iced)
//! ```

mod follower;
mod layer;
mod state;
mod widget;
mod window;

pub use alight;
use alight::{Host, Source};
pub use follower::follow_windows;
use iced_core::window::Id;
pub use widget::Picture;

use crate::window::Window;

/// A widget that shows `source` in the application's main window.
pub fn picture(source: impl Into<Source>) -> Picture {
    Picture::loading(Window::get(None), source.into())
}

/// As [`picture`], for an application with several windows, whose `view` is told which one it is for.
pub fn picture_in(window: Id, source: impl Into<Source>) -> Picture {
    Picture::loading(Window::get(Some(window)), source.into())
}

/// The host of a window, or with `None` of the main one. Use it to preload, or make children of it
/// for tabs and pages. [`follow_windows`] stops it while the window is minimised.
pub fn host(window: Option<Id>) -> Host {
    Window::get(window).host.clone()
}
