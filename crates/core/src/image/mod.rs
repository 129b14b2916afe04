//! Decoded pictures.

mod animation;
mod external;
mod format;
mod handle;
mod plays;
mod source_info;

pub(crate) use animation::Playhead;
pub use animation::{Animation, Frame, Frames};
pub use external::ExternalPixels;
pub use format::{Origin, PixelFormat};
pub use handle::{Image, WeakImage};
pub(crate) use handle::{Playable, TimedImages};
pub use plays::Plays;
pub use source_info::SourceInfo;
