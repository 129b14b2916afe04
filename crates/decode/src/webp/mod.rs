//! WebP. The container is read here, as leniently as browsers read it; [`vp8`] decodes the
//! lossy pictures inside, and `image-webp` the lossless ones.

mod alpha;
mod animated;
mod bitstream;
mod colour;
mod lossless;
mod lossy;
mod riff;
mod vp8;

use alight_core::{DecodeRequest, Decoded, Decoder, Error, Plays, Size};

use crate::animation::FrameSequence;
use crate::fault::{corrupt, truncated};
use crate::little_endian::number;
use crate::metadata::Metadata;
use crate::shortfall::excuses_frames;
use crate::sniff::format::Format;
use animated::WebPPainter;
use bitstream::Bitstream;
use riff::Chunks;

const NAME: &str = "WebP";
const HAS_EXIF: u8 = 0x08;
const IS_ANIMATED: u8 = 0x02;

pub(crate) struct WebPDecoder;

impl Decoder for WebPDecoder {
    fn handles(&self, bytes: &[u8]) -> bool {
        Format::of(bytes) == Some(Format::WebP)
    }

    fn media_types(&self) -> &'static [&'static str] {
        &["image/webp"]
    }

    fn probe(&self, prefix: &[u8]) -> Option<Size> {
        let side = |at: usize| number(prefix, at, 2) & 0x3fff;
        match &prefix.get(..30)?[12..16] {
            b"VP8 " => Some(Size::new(side(26), side(28))),
            b"VP8L" => Some(Size::new(side(21) + 1, (number(prefix, 21, 4) >> 14 & 0x3fff) + 1)),
            b"VP8X" => {
                let chunks = Chunks::of_file(prefix);
                let exif = chunks.first(b"EXIF");
                // The orientation is stored after the pixels.
                if prefix[20] & HAS_EXIF != 0 && exif.is_none() && chunks.is_cut() {
                    return None;
                }
                let size = Size::new(number(prefix, 24, 3) + 1, number(prefix, 27, 3) + 1);
                Some(Metadata::new(exif, None).orientation.apply(size))
            }
            _ => None,
        }
    }

    fn decode(&self, request: &DecodeRequest) -> Result<Decoded, Error> {
        let chunks = Chunks::of_file(request.bytes());
        let header = chunks.first(b"VP8X").unwrap_or_default();
        let flags = number(header, 0, 1) as u8;
        let has_exif = flags & HAS_EXIF != 0;
        let is_animated = flags & IS_ANIMATED != 0;
        let size = Size::new(number(header, 4, 3) + 1, number(header, 7, 3) + 1);
        request.limits().check_size(size)?;

        // A still survives the loss of its tail, unless the orientation was there.
        let exif = chunks.first(b"EXIF");
        let frames = chunks.clone().filter(|(kind, _)| *kind == b"ANMF").count() as u32;
        let lacks_frames = is_animated && chunks.is_cut();
        let missing = if riff::lacks_only_one_chunk(request.bytes()) { 1 } else { u32::MAX };
        if lacks_frames && !excuses_frames(request, frames, missing)
            || chunks.is_cut() && has_exif && exif.is_none()
        {
            return Err(truncated(NAME));
        }
        let metadata = Metadata::new(exif, chunks.first(b"ICCP"));
        if is_animated {
            let plays = Plays::from_count(number(chunks.first(b"ANIM").unwrap_or_default(), 4, 2));
            if frames == 0 {
                return Err(corrupt(NAME, "its animation has no frames"));
            }
            let mut decoded =
                FrameSequence { size, frames, plays, metadata }.decode::<WebPPainter>(request)?;
            decoded.is_incomplete = lacks_frames;
            return Ok(decoded);
        }
        let decoded =
            Bitstream::among(chunks, request)?.decode_still(metadata.orientation, request)?;
        Ok(metadata.attach(decoded))
    }
}
