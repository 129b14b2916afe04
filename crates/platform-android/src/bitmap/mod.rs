//! Pictures as Java's bitmaps.
//!
//! The worker that finishes an image moves its pixels into a bitmap, which the image then holds in
//! their place. So the memory cache keeps bitmaps, and a hit copies nothing.

mod makers;
mod pixels;
mod transfer;

pub use makers::{BitmapEncoder, BitmapRenderer};
pub(crate) use makers::{hardware_marker, serve_java};
pub(crate) use pixels::BitmapPixels;
pub(crate) use transfer::{make_bitmap, read_bitmap, size_of};
