//! What all animations share: frames painted one by one on a canvas.

mod canvas;
mod sequence;

#[cfg(any(feature = "gif", feature = "png", feature = "webp"))]
pub(crate) use canvas::Disposal;
pub(crate) use canvas::{Canvas, Patch};
pub(crate) use sequence::{FrameSequence, Painter};
