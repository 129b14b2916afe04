//! BMP. Its many headers are brought to one form here, and `image` reads the pixels.

mod header;
mod raster;

use alight_core::{DecodeRequest, Decoded, Decoder, Error, Size};

use crate::fault::truncated;
use crate::little_endian::number;
use crate::sniff::format::Format;
pub(crate) use header::Header;
pub(crate) use raster::{read_pixels, show_if_invisible};

const NAME: &str = "BMP";
const FILE_HEADER: usize = 14;

pub(crate) struct BmpDecoder;

impl Decoder for BmpDecoder {
    fn handles(&self, bytes: &[u8]) -> bool {
        Format::of(bytes) == Some(Format::Bmp)
    }

    fn media_types(&self) -> &'static [&'static str] {
        &["image/bmp"]
    }

    fn probe(&self, prefix: &[u8]) -> Option<Size> {
        Some(Header::read(prefix.get(FILE_HEADER..)?).ok()?.size)
    }

    fn decode(&self, request: &DecodeRequest) -> Result<Decoded, Error> {
        let bytes = request.bytes();
        let bitmap = bytes.get(FILE_HEADER..).unwrap_or_default();
        let mut header = Header::read(bitmap)?;
        request.limits().check_size(header.size)?;
        // Some writers leave the offset of the pixels at zero.
        let start = match (number(bytes, 10, 4) as usize).checked_sub(FILE_HEADER) {
            Some(start) if start >= header.length => start,
            _ => header.length + header.palette_bytes(),
        };
        let (before, data) = bitmap.split_at_checked(start).ok_or_else(|| truncated(NAME))?;
        // As in browsers, only a header that has room for an alpha mask can mean alpha.
        if header.declares_alpha() {
            header.use_fourth_byte();
        }
        let mut decoded = read_pixels(&header, &before[header.length..], data, request)?;
        show_if_invisible(&mut decoded);
        decoded.icc_profile = header.icc_profile.map(|profile| profile.to_vec().into());
        Ok(decoded)
    }
}
