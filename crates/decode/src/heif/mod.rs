//! AVIF and HEIC, which are AV1 and HEVC pictures in the same container.
//!
//! ```text
//! items -> picture (crop, turn, alpha, thumbnail) -> layer (a row of tiles) -> codec -> planes -> RGB
//! sequence (the tracks of an animated AVIF) ------------------------------------^
//! ```

#[cfg(feature = "avif")]
mod av1;
mod colour;
#[cfg(feature = "heic")]
mod hevc;
mod items;
mod layer;
mod picture;
mod planes;
#[cfg(feature = "avif")]
mod sequence;
#[cfg(feature = "heic")]
mod sps;
mod still;

use alight_core::{DecodeRequest, Decoded, Decoder, Error, Size};

use crate::sniff::format::Format;
use items::Items;
use picture::Picture;

const NAME: &str = "HEIF picture (AVIF or HEIC)";

/// The brand only says which media type a file has: each item names its own codec.
pub(crate) struct HeifDecoder {
    format: Format,
    media_types: &'static [&'static str],
}

impl HeifDecoder {
    #[cfg(feature = "avif")]
    pub(crate) const AVIF: Self = Self { format: Format::Avif, media_types: &["image/avif"] };
    #[cfg(feature = "heic")]
    pub(crate) const HEIC: Self =
        Self { format: Format::Heic, media_types: &["image/heic", "image/heif"] };
}

impl Decoder for HeifDecoder {
    fn handles(&self, bytes: &[u8]) -> bool {
        Format::of(bytes) == Some(self.format)
    }

    fn media_types(&self) -> &'static [&'static str] {
        self.media_types
    }

    fn probe(&self, prefix: &[u8]) -> Option<Size> {
        #[cfg(feature = "avif")]
        if sequence::is_announced(prefix) {
            return sequence::upright_size(prefix);
        }
        let items = Items::read(prefix).ok()?;
        Some(Picture::new(&items, items.primary).ok()?.upright_size())
    }

    fn decode(&self, request: &DecodeRequest) -> Result<Decoded, Error> {
        #[cfg(feature = "avif")]
        if sequence::is_announced(request.bytes()) {
            return sequence::decode(request);
        }
        still::decode(&Items::read(request.bytes())?, request)
    }
}
