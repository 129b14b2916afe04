//! A ready-made lifecycle, in a tree.

mod handle;
mod node;
mod subscriber;

pub use handle::Host;
