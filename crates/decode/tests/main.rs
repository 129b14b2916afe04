//! The decoders and the renderer, on pictures that the tests make.

// Each format's tests use their own share of the scaffolding.
#![cfg_attr(not(all(feature = "ico", feature = "gif", feature = "webp")), allow(dead_code))]

#[cfg(all(feature = "gif", feature = "png", feature = "webp"))]
mod animation;
#[cfg(feature = "bmp")]
mod bitmaps;
mod cache_entries;
#[cfg(feature = "icc")]
mod colour_profiles;
mod files;
#[cfg(feature = "gif")]
mod gif_quirks;
#[cfg(feature = "ico")]
mod icons;
#[cfg(feature = "jpeg")]
mod jpeg;
mod loading;
mod placeholders;
#[cfg(feature = "png")]
mod png_stills;
mod resizing;
#[cfg(feature = "svg")]
mod svg_drawing;
mod threads;
mod transformations;
mod unknown_bytes;
#[cfg(feature = "video")]
mod video_frames;
#[cfg(feature = "webp")]
mod webp_stills;
