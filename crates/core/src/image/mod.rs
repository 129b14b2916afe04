//! Decoded pictures.

mod animation;
mod external;
mod format;
mod handle;
#[cfg(feature = "image-025")]
mod image_025;
mod plays;
mod source_info;

pub use animation::{Animation, Frame, Frames};
pub(crate) use animation::{FrameCursor, Playable};
pub use external::ExternalPixels;
pub use format::{Origin, PixelFormat};
pub(crate) use handle::ResultIdentity;
pub use handle::{Image, WeakImage};
pub use plays::Plays;
pub use source_info::SourceInfo;
