//! The Rust half of whatever shows a picture in Java: an `ImageView` or a `Target`.
//! All of it runs on the main thread, and calls Java under no lock.

mod delivery;
mod layout;
mod listener;
mod playback;
mod role;
mod table;
mod target;
mod view_traits;

pub(crate) use layout::Layout;
pub(crate) use listener::Listener;
pub(crate) use role::Role;
pub(crate) use table::Receivers;
pub(crate) use target::Receiver;
pub(crate) use view_traits::ViewTraits;
