//! What a decoder hands to the renderer.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::{DecodeRequest, Region};
use crate::buffer::Buffer;
use crate::bytes::Bytes;
use crate::error::Error;
use crate::image::Plays;
use crate::size::Size;

/// The channels of [`Decoded`] pixels, a byte each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// Grey.
    Grey,
    /// Red, green and blue.
    Rgb,
    /// Red, green, blue and straight alpha.
    Rgba,
    /// As `Rgba`, with the colours multiplied by alpha.
    PremultipliedRgba,
    /// As `Rgba`, with every alpha at 255. It is the quickest to render.
    OpaqueRgba,
    /// Cyan, magenta, yellow and black, where 255 is full ink.
    Cmyk,
}

impl Layout {
    /// The size of one pixel.
    pub const fn bytes_per_pixel(self) -> usize {
        match self {
            Self::Grey => 1,
            Self::Rgb => 3,
            Self::Rgba | Self::PremultipliedRgba | Self::OpaqueRgba | Self::Cmyk => 4,
        }
    }
}

/// How stored pixels must be turned to stand upright. The default leaves them as they are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Orientation(u8);

impl Orientation {
    /// From an EXIF value. Anything but 1 to 8 means upright.
    pub const fn from_exif(value: u8) -> Self {
        Self(if matches!(value, 1..=8) { value } else { 1 })
    }

    /// The EXIF value, 1 to 8.
    pub const fn to_exif(self) -> u8 {
        self.0
    }

    /// The upright size of a stored one, or the stored size of an upright one.
    pub const fn apply(self, size: Size) -> Size {
        if self.0 >= 5 { size.transposed() } else { size }
    }
}

impl Default for Orientation {
    fn default() -> Self {
        Self(1)
    }
}

/// Pixels as a [`Decoder`](crate::Decoder) read them: at any size, not yet upright or sRGB.
#[non_exhaustive]
pub struct Decoded {
    /// The rows from the top, without padding.
    pub pixels: Buffer,
    /// The size of `pixels`.
    pub size: Size,
    /// The channels of `pixels`.
    pub layout: Layout,
    /// The picture's own size, as stored. Default: `size`.
    pub source_size: Size,
    /// How much of `size` the picture covers, if a scaled decode left the last column or row only
    /// partly filled: 2268 rows at an eighth are 283.5. Default: all of it.
    pub extent: Option<(f64, f64)>,
    /// The part of the stored picture that `pixels` show, if the decoder skipped what the request's
    /// region does not need. It includes all of that region. Default: the whole.
    pub part: Option<Region>,
    /// For a drawing, which is made at the wanted size and of the wanted region only: the size that
    /// its file states. Default: none.
    pub intrinsic_size: Option<Size>,
    /// Default: upright.
    pub orientation: Orientation,
    /// The embedded ICC profile. Default: none, which means sRGB.
    pub icc_profile: Option<Bytes>,
    /// Every frame, the first included, if there is more than one. Default: none.
    pub frames: Option<Arc<dyn FrameSource>>,
    /// The format of the bytes. Default: the first of the decoder's
    /// [`media_types`](crate::Decoder::media_types).
    pub media_type: Option<&'static str>,
    /// Whether the file ends early, so that some rows or frames are missing. Default: `false`.
    pub is_incomplete: bool,
}

impl Decoded {
    /// An upright sRGB still at its own size.
    pub fn new(size: Size, layout: Layout, pixels: impl Into<Buffer>) -> Self {
        Self {
            pixels: pixels.into(),
            size,
            layout,
            source_size: size,
            extent: None,
            part: None,
            intrinsic_size: None,
            orientation: Orientation::default(),
            icc_profile: None,
            frames: None,
            media_type: None,
            is_incomplete: false,
        }
    }
}

impl fmt::Debug for Decoded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoded")
            .field("size", &self.size)
            .field("layout", &self.layout)
            .field("source_size", &self.source_size)
            .finish_non_exhaustive()
    }
}

/// The encoded frames of an animation. Every target that plays it opens a reader of its own.
pub trait FrameSource: Send + Sync {
    /// How often the file says to play.
    fn plays(&self) -> Plays;

    /// A reader at the first frame of the request's bytes.
    fn open(&self, request: &DecodeRequest) -> Result<Box<dyn FrameReader>, Error>;
}

/// Decodes an animation's frames one by one, keeping only what the next needs.
pub trait FrameReader: Send {
    /// The next frame, composed with those before it, or `None` after the last.
    fn next_frame(&mut self, request: &DecodeRequest) -> Result<Option<DecodedFrame>, Error>;
}

/// One frame from a [`FrameReader`].
#[derive(Debug)]
#[non_exhaustive]
pub struct DecodedFrame {
    /// The whole canvas.
    pub picture: Decoded,
    /// The delay as the file gives it. The loader shows 10 ms or less as 100 ms, as browsers do.
    pub delay: Duration,
}

impl DecodedFrame {
    /// A frame that shows for `delay`.
    pub fn new(picture: Decoded, delay: Duration) -> Self {
        Self { picture, delay }
    }
}
