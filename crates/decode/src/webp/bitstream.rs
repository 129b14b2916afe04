//! One lossy or lossless picture: a still, or a frame of an animation.

use alight_core::{DecodeRequest, Decoded, Error, Layout, Orientation, Size};

use super::lossy::Lossy;
use super::riff::Chunks;
use super::{NAME, lossless};
use crate::fault::{corrupt, truncated};
use crate::little_endian::number;

/// The chunks that hold a picture's pixels.
pub(super) enum Bitstream<'a> {
    Lossy(Lossy<'a>),
    Lossless { size: Size, data: &'a [u8], uses_alpha: bool },
}

impl<'a> Bitstream<'a> {
    /// Finds the picture, and checks its size against the request's limits.
    pub(super) fn among(chunks: Chunks<'a>, request: &DecodeRequest) -> Result<Self, Error> {
        if let Some(data) = chunks.first(b"VP8 ") {
            let size = Size::new(number(data, 6, 2) & 0x3fff, number(data, 8, 2) & 0x3fff);
            request.limits().check_size(size)?;
            Ok(Self::Lossy(Lossy { size, data, alpha: chunks.first(b"ALPH") }))
        } else if let Some(data) = chunks.first(b"VP8L") {
            let header = number(data, 1, 4);
            let size = Size::new((header & 0x3fff) + 1, (header >> 14 & 0x3fff) + 1);
            request.limits().check_size(size)?;
            Ok(Self::Lossless { size, data, uses_alpha: header >> 28 & 1 == 1 })
        } else if chunks.is_cut() {
            Err(truncated(NAME))
        } else {
            Err(corrupt(NAME, "it has no pixel data"))
        }
    }

    /// All its pixels.
    pub(super) fn decode_whole(&self, request: &DecodeRequest) -> Result<Decoded, Error> {
        match *self {
            Self::Lossy(lossy) => lossy.decode_whole(request),
            Self::Lossless { size, data, uses_alpha } => {
                request.reserve(lossless::working_bytes(data, size))?;
                let mut pixels = lossless::decode(data, size, request)?;
                if !uses_alpha {
                    pixels.as_chunks_mut::<4>().0.iter_mut().for_each(|pixel| pixel[3] = 255);
                }
                Ok(Decoded::new(size, Layout::Rgba, pixels))
            }
        }
    }

    /// At least as much as the request needs.
    pub(super) fn decode_still(
        &self,
        orientation: Orientation,
        request: &DecodeRequest,
    ) -> Result<Decoded, Error> {
        match self {
            Self::Lossy(lossy) => lossy.decode_still(orientation, request),
            Self::Lossless { .. } => self.decode_whole(request),
        }
    }
}
