//! One lossy or lossless picture: a still, or a frame of an animation.

use std::io::Cursor;

use alight_core::{DecodeRequest, Decoded, Error, Layout, Size};
use image_webp::DecodingError;

use super::NAME;
use super::riff::{Chunks, write_chunk};
use crate::fault::{corrupt, truncated};
use crate::little_endian::number;

pub(super) struct Bitstream<'a> {
    pub(super) size: Size,
    pub(super) data: &'a [u8],
    pub(super) coding: Coding<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Coding<'a> {
    Lossy,
    LossyWithAlpha(&'a [u8]),
    Lossless { uses_alpha: bool },
}

impl<'a> Bitstream<'a> {
    pub(super) fn among(chunks: Chunks<'a>) -> Result<Self, Error> {
        if let Some(data) = chunks.first(b"VP8 ") {
            let size = Size::new(number(data, 6, 2) & 0x3fff, number(data, 8, 2) & 0x3fff);
            let coding = chunks.first(b"ALPH").map_or(Coding::Lossy, Coding::LossyWithAlpha);
            Ok(Self { size, data, coding })
        } else if let Some(data) = chunks.first(b"VP8L") {
            let header = number(data, 1, 4);
            let size = Size::new((header & 0x3fff) + 1, (header >> 14 & 0x3fff) + 1);
            Ok(Self { size, data, coding: Coding::Lossless { uses_alpha: header >> 28 & 1 == 1 } })
        } else if chunks.is_cut() {
            Err(truncated(NAME))
        } else {
            Err(corrupt(NAME, "it has no pixel data"))
        }
    }

    pub(super) fn decode(&self, request: &DecodeRequest) -> Result<Decoded, Error> {
        // With the bytes a pixel that the codec needs for itself.
        let (layout, working) = match self.coding {
            Coding::Lossy => (Layout::Rgb, 2),
            Coding::LossyWithAlpha(_) => (Layout::Rgba, 7),
            Coding::Lossless { .. } => (Layout::Rgba, 1),
        };
        let (area, channels) = (self.size.area(), layout.bytes_per_pixel());
        request.limits().check_size(self.size)?;
        request.reserve(area * (channels as u64 + working) + self.data.len() as u64 * 2)?;

        let mut pixels = request.buffer(area as usize * channels);
        image_webp::WebPDecoder::new(Cursor::new(self.as_file(layout)))
            .and_then(|mut decoder| decoder.read_image(&mut pixels))
            .map_err(explain)?;
        if let Coding::Lossless { uses_alpha: false } = self.coding {
            pixels.as_chunks_mut::<4>().0.iter_mut().for_each(|pixel| pixel[3] = 255);
        }
        Ok(Decoded::new(self.size, layout, pixels))
    }

    /// The codec takes only whole files, and refuses one whose flags and chunks disagree.
    fn as_file(&self, layout: Layout) -> Vec<u8> {
        let flags = [if layout == Layout::Rgba { 0x10 } else { 0 }, 0, 0, 0];
        let [width, height] =
            [self.size.width, self.size.height].map(|side| (side - 1).to_le_bytes());
        let mut file = b"RIFF\0\0\0\0WEBP".to_vec();
        write_chunk(&mut file, b"VP8X", &[&flags, &width[..3], &height[..3]].concat());
        if let Coding::LossyWithAlpha(alpha) = self.coding {
            write_chunk(&mut file, b"ALPH", alpha);
        }
        let kind = if let Coding::Lossless { .. } = self.coding { b"VP8L" } else { b"VP8 " };
        write_chunk(&mut file, kind, self.data);
        let length = file.len() as u32 - 8;
        file[4..8].copy_from_slice(&length.to_le_bytes());
        file
    }
}

pub(super) fn explain(cause: DecodingError) -> Error {
    let error = match cause {
        DecodingError::IoError(_) | DecodingError::NotEnoughInitData => truncated(NAME),
        // The codec has one error for running out of bits and for impossible ones.
        DecodingError::BitStreamError => corrupt(NAME, "its pixel data is truncated or invalid"),
        _ => corrupt(NAME, &cause),
    };
    error.with_cause(cause)
}
