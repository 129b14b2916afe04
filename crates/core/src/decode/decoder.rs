//! The [`Decoder`] and [`Renderer`] traits.

use super::{DecodeOptions, DecodeRequest, Decoded, Excerpt, Needed};
use crate::error::Error;
use crate::image::Image;
use crate::size::Size;

/// Reads one picture format. It runs on a decoding thread, and its panic fails one load.
///
/// ```
/// # use alight_core::{DecodeRequest, Decoded, Decoder, Error, Layout, Size};
/// /// `RGB`, and then the colour of the one pixel.
/// struct Swatch;
///
/// impl Decoder for Swatch {
///     fn handles(&self, bytes: &[u8]) -> bool {
///         bytes.starts_with(b"RGB") && bytes.len() == 6
///     }
///
///     fn decode(&self, request: &DecodeRequest) -> Result<Decoded, Error> {
///         Ok(Decoded::new(Size::new(1, 1), Layout::Rgb, request.bytes()[3..].to_vec()))
///     }
/// }
/// ```
pub trait Decoder: Send + Sync {
    /// Whether `bytes` start as this format does. They may be only the start of the picture.
    fn handles(&self, bytes: &[u8]) -> bool;

    /// Reads the pixels, at any size from [`DecodeOptions::scaled_size`] up to the picture's own.
    ///
    /// An error of kind [`Unsupported`](crate::ErrorKind::Unsupported) passes the bytes to the next
    /// decoder that handles them.
    fn decode(&self, request: &DecodeRequest) -> Result<Decoded, Error>;

    /// The media types that it reads, such as `image/webp`. Servers are asked for these.
    /// Default: none.
    fn media_types(&self) -> &'static [&'static str] {
        &[]
    }

    /// The picture's own size, upright, if `prefix` is enough of the file to tell. It is asked again
    /// as more arrives, so it reads only headers. Default: `None`, and the picture has to be decoded.
    fn probe(&self, prefix: &[u8]) -> Option<Size> {
        let _ = prefix;
        None
    }

    /// A rough picture from the start of a download. Default: none.
    fn preview(&self, request: &DecodeRequest) -> Option<Decoded> {
        let _ = request;
        None
    }

    /// Whether `prefix` gives the same result as the whole file would, so that the download can
    /// stop. It is asked repeatedly on the executor, so it only scans. Default: `false`.
    fn prefix_suffices(&self, prefix: &[u8], options: &DecodeOptions) -> bool {
        let _ = (prefix, options);
        false
    }

    /// Whether [verifying](DecodeRequest::verifies) `bytes` takes far longer than decoding them for
    /// `options`. The picture is then shown first, and the bytes are verified by a second decode
    /// before they are stored. Default: `false`.
    fn is_slow_to_verify(&self, bytes: &[u8], options: &DecodeOptions) -> bool {
        let _ = (bytes, options);
        false
    }

    /// What it needs of a large remote file beyond `excerpt`, so that the rest can be skipped. It is
    /// asked on the executor, so it reads only indexes. After [`Needed::Nothing`] it decodes from
    /// [`DecodeRequest::excerpt`]. Default: [`Needed::Everything`].
    fn needs(&self, excerpt: &Excerpt, options: &DecodeOptions) -> Needed {
        let _ = (excerpt, options);
        Needed::Everything
    }

    /// The error that any file with this long `prefix` would get, so that its download can stop.
    /// Default: none.
    fn refusal(&self, prefix: &[u8]) -> Option<Error> {
        let _ = prefix;
        None
    }

    /// Whether it would rather open a local file itself than be given all its bytes.
    /// See [`DecodeRequest::file`]. Default: `false`.
    fn opens_file(&self) -> bool {
        false
    }
}

/// Finishes what any decoder read: orientation, colour, size, transformations and pixel format.
pub trait Renderer: Send + Sync {
    /// Makes the image that the request's options describe.
    fn render(&self, decoded: Decoded, request: &DecodeRequest) -> Result<Image, Error>;
}
