//! What an image's bytes mean, and where they came from.

use std::fmt;

/// The layout of an [`Image`](crate::Image)'s pixels. Colours are sRGB and rows have no padding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PixelFormat {
    /// Red, green, blue and straight alpha, a byte each.
    #[default]
    Rgba8,
    /// As `Rgba8`, with the colours multiplied by alpha.
    PremultipliedRgba8,
    /// One little-endian `u16`, red in the top five bits. Transparency is laid over black.
    Rgb565,
}

impl PixelFormat {
    /// The size of one pixel.
    pub const fn bytes_per_pixel(self) -> usize {
        match self {
            Self::Rgba8 | Self::PremultipliedRgba8 => 4,
            Self::Rgb565 => 2,
        }
    }

    /// Reads the pixel that `bytes` starts with.
    pub(crate) fn to_straight_rgba(self, bytes: &[u8]) -> [u8; 4] {
        let rescale =
            |value: u16, full: u16| ((value * 255 + full / 2) / full.max(1)).min(255) as u8;
        match self {
            Self::Rgba8 => [bytes[0], bytes[1], bytes[2], bytes[3]],
            Self::PremultipliedRgba8 => {
                let straight = |channel: usize| rescale(bytes[channel].into(), bytes[3].into());
                [straight(0), straight(1), straight(2), bytes[3]]
            }
            Self::Rgb565 => {
                let word = u16::from_le_bytes([bytes[0], bytes[1]]);
                [rescale(word >> 11, 31), rescale(word >> 5 & 63, 63), rescale(word & 31, 31), 255]
            }
        }
    }
}

/// The tier that answered a load.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Origin {
    /// Downloaded and decoded.
    Remote,
    /// Decoded from a file, an asset or the caller's bytes.
    Local,
    /// Decoded from the original in the disk cache.
    DataCache,
    /// Read, already resized, from the disk cache.
    ResourceCache,
    /// Already in memory.
    Memory,
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Remote => "remote",
            Self::Local => "local",
            Self::DataCache => "data-cache",
            Self::ResourceCache => "resource-cache",
            Self::Memory => "memory",
        })
    }
}
