//! What GIF, APNG and WebP animations share: frames painted one by one on a canvas.

mod canvas;
mod film;

pub(crate) use canvas::{Canvas, Disposal, Patch};
pub(crate) use film::{Film, Painter};
