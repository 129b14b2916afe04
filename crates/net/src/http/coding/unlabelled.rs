//! Undoing gzip that no header announces, as from a store that lost the `Content-Encoding`.

use std::io::Read;

use alight_core::{Body, BodyInfo, Error};
use flate2::bufread::GzDecoder;

use super::stage::Stage;

const GZIP_START: &[u8] = b"\x1f\x8b\x08";

/// How much of a gzip stream may be held back before its first bytes have come out.
const MOST_HELD: usize = 16 << 10;

/// The offsets and signatures of JPEG, PNG, GIF, WebP, BMP, ICO, AVIF and HEIC, JPEG XL and TIFF.
const PICTURES: [(usize, &[u8]); 11] = [
    (0, b"\xff\xd8\xff"),
    (0, b"\x89PNG"),
    (0, b"GIF8"),
    (8, b"WEBP"),
    (0, b"BM"),
    (0, b"\0\0\x01\0"),
    (4, b"ftyp"),
    (0, b"\xff\x0a"),
    (4, b"JXL "),
    (0, b"II*\0"),
    (0, b"MM\0*"),
];

/// The last step before the body. It unpacks only a picture in a well-known format, since gzip is
/// itself the outside of some formats that a decoder may expect, such as SVGZ.
pub(in crate::http) enum UnlabelledGzip {
    /// Holds the first bytes while they may be the start of a gzipped picture.
    Undecided(Vec<u8>),
    Absent,
    Present(Stage),
}

impl UnlabelledGzip {
    pub(in crate::http) fn new(is_at_start: bool) -> Self {
        if is_at_start { Self::Undecided(Vec::new()) } else { Self::Absent }
    }

    pub(in crate::http) fn push(&mut self, bytes: &[u8], body: &mut Body) -> Result<(), Error> {
        match self {
            Self::Absent => body.append(bytes),
            Self::Present(stage) => stage.push(bytes, &mut |bytes| body.append(bytes)),
            Self::Undecided(held) => {
                held.extend(bytes);
                let Some(is_present) = is_gzipped_picture(held) else { return Ok(()) };
                let held = std::mem::take(held);
                *self =
                    if is_present { Self::Present(Stage::undecided(false)) } else { Self::Absent };
                if is_present {
                    // The declared length and the offsets are those of the compressed bytes.
                    let mut info = BodyInfo::default();
                    info.freshness = body.info().freshness.clone();
                    body.begin(info)?;
                }
                self.push(&held, body)
            }
        }
    }

    /// Passes on what is still held, and says whether the stream, if any, reached its end.
    pub(in crate::http) fn finish(self, body: &mut Body) -> Result<bool, Error> {
        match self {
            Self::Undecided(held) if !held.is_empty() => body.append(&held).map(|()| true),
            Self::Undecided(_) | Self::Absent => Ok(true),
            Self::Present(mut stage) => Ok(stage.is_complete()),
        }
    }
}

/// `None` if more bytes are needed to tell.
fn is_gzipped_picture(start: &[u8]) -> Option<bool> {
    if !start.starts_with(GZIP_START) {
        return (!GZIP_START.starts_with(start)).then_some(false);
    }
    let mut inside = [0; 12];
    match GzDecoder::new(start).read_exact(&mut inside) {
        Ok(()) => Some(PICTURES.iter().any(|(at, signature)| inside[*at..].starts_with(signature))),
        Err(_) => (start.len() > MOST_HELD).then_some(false),
    }
}
