//! Decoders, resizing, colour and transformations for alight.
//!
//! A picture is made in two steps. One of the [`decoders`] reads the format, shrinking as it goes
//! where it can. Then the [`DefaultRenderer`] resizes, converts to sRGB, turns upright and
//! transforms. A loader runs both on a [`DecodePool`], and stores results with the
//! [`LosslessEncoder`]. Each format is a cargo feature; `docs/formats.md` lists them.
//!
//! ```
//! use std::sync::Arc;
//!
//! use alight_core::{DecodeOptions, DecodeRequest, Pipeline};
//! use alight_decode::{DefaultRenderer, UnknownFormat, decoders};
//!
//! let mut decoders = decoders();
//! decoders.push(Arc::new(UnknownFormat::default()));
//! let pipeline = Pipeline::new(decoders, Arc::new(DefaultRenderer::default()));
//!
//! let request = DecodeRequest::new(b"<h1>Sign in</h1>".to_vec(), DecodeOptions::default());
//! let error = pipeline.run(&request).unwrap_err();
//! assert_eq!(error.message(), "the data is a web page (HTML), not a picture");
//! ```

#[cfg(any(feature = "avif", feature = "gif", feature = "jxl", feature = "png", feature = "webp"))]
mod animation;
#[cfg(feature = "bmp")]
mod bmp;
#[cfg(feature = "icc")]
mod colour;
mod encoder;
mod fault;
#[cfg(feature = "gif")]
mod gif;
#[cfg(any(feature = "avif", feature = "heic"))]
mod heif;
#[cfg(feature = "ico")]
mod ico;
#[cfg(feature = "jpeg")]
mod jpeg;
#[cfg(feature = "jxl")]
mod jxl;
#[cfg(any(feature = "bmp", feature = "gif", feature = "webp"))]
mod little_endian;
#[cfg(any(feature = "avif", feature = "heic", feature = "video"))]
mod media_boxes;
#[cfg(any(
    feature = "avif",
    feature = "gif",
    feature = "jpeg",
    feature = "jxl",
    feature = "png",
    feature = "webp"
))]
mod metadata;
mod pixels;
mod placeholder;
#[cfg(feature = "png")]
mod png;
mod pool;
#[cfg(any(
    feature = "avif",
    feature = "heic",
    feature = "png",
    feature = "tiff",
    feature = "webp"
))]
mod reduction;
#[cfg(any(
    feature = "avif",
    feature = "heic",
    feature = "jpeg",
    feature = "png",
    feature = "webp"
))]
mod region;
mod render;
#[cfg(any(
    feature = "avif",
    feature = "heic",
    feature = "png",
    feature = "tiff",
    feature = "webp"
))]
mod row_sink;
#[cfg(any(feature = "gif", feature = "jpeg", feature = "png", feature = "webp"))]
mod shortfall;
mod sniff;
#[cfg(feature = "svg")]
mod svg;
#[cfg(feature = "tiff")]
mod tiff;
#[cfg(feature = "video")]
mod video;
#[cfg(feature = "webp")]
mod webp;

use std::sync::Arc;

use alight_core::Decoder;

pub use encoder::LosslessEncoder;
pub use placeholder::{blurhash, thumbhash};
pub use pool::DecodePool;
pub use render::DefaultRenderer;
pub use sniff::UnknownFormat;

/// The decoders that this build's features turn on, in the order to ask them.
pub fn decoders() -> Vec<Arc<dyn Decoder>> {
    vec![
        #[cfg(feature = "jpeg")]
        Arc::new(jpeg::JpegDecoder),
        #[cfg(feature = "png")]
        Arc::new(png::PngDecoder),
        #[cfg(feature = "gif")]
        Arc::new(gif::GifDecoder),
        #[cfg(feature = "webp")]
        Arc::new(webp::WebPDecoder),
        #[cfg(feature = "bmp")]
        Arc::new(bmp::BmpDecoder),
        #[cfg(feature = "ico")]
        Arc::new(ico::IcoDecoder),
        #[cfg(feature = "avif")]
        Arc::new(heif::HeifDecoder::AVIF),
        #[cfg(feature = "heic")]
        Arc::new(heif::HeifDecoder::HEIC),
        #[cfg(feature = "jxl")]
        Arc::new(jxl::JxlDecoder),
        #[cfg(feature = "tiff")]
        Arc::new(tiff::TiffDecoder),
        #[cfg(feature = "svg")]
        Arc::new(svg::SvgDecoder),
        #[cfg(feature = "video")]
        Arc::new(video::VideoDecoder),
    ]
}
