//! The decoders and the renderer, on pictures that the tests make.

// Each format's tests use their own share of the scaffolding.
#![cfg_attr(
    not(all(
        feature = "ico",
        feature = "gif",
        feature = "webp",
        feature = "avif",
        feature = "heic"
    )),
    allow(dead_code)
)]

#[cfg(all(feature = "gif", feature = "png", feature = "webp"))]
mod animation;
#[cfg(feature = "bmp")]
mod bitmaps;
mod cache_entries;
#[cfg(feature = "icc")]
mod colour_profiles;
#[cfg(any(
    feature = "avif",
    feature = "heic",
    feature = "jxl",
    feature = "tiff",
    feature = "video"
))]
mod ffmpeg;
mod files;
#[cfg(feature = "gif")]
mod gif_quirks;
#[cfg(all(feature = "avif", feature = "heic"))]
mod heif;
#[cfg(feature = "ico")]
mod icons;
#[cfg(all(feature = "gif", feature = "jpeg", feature = "png"))]
mod incomplete_files;
#[cfg(feature = "jpeg")]
mod jpeg;
#[cfg(feature = "jxl")]
mod jxl_pictures;
mod loading;
mod placeholders;
#[cfg(feature = "png")]
mod png_stills;
#[cfg(all(feature = "jpeg", feature = "png"))]
mod regions;
mod resizing;
#[cfg(feature = "svg")]
mod svg_drawing;
#[cfg(feature = "svg")]
mod svg_styles;
mod threads;
#[cfg(feature = "tiff")]
mod tiff_pages;
mod transformations;
mod unknown_bytes;
#[cfg(feature = "video")]
mod video_frames;
#[cfg(feature = "webp")]
mod webp_stills;
