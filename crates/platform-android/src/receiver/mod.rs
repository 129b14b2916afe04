//! The Rust half of whatever shows a picture in Java: an `ImageView` or a `Target`.
//! All of it runs on the main thread, and calls Java under no lock.

mod bitmaps;
mod layout;
mod listener;
mod role;
mod table;
mod target;

pub(crate) use layout::{Layout, Manner};
pub(crate) use listener::Listener;
pub(crate) use role::Role;
pub(crate) use table::Receivers;
pub(crate) use target::Receiver;
