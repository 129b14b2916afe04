//! Decoded pictures.

mod animation;
mod format;
mod handle;

pub use animation::{Animation, Frame, Frames, Plays};
pub(crate) use animation::{Playable, Playhead};
pub use format::{Origin, PixelFormat};
pub use handle::{Image, WeakImage};
