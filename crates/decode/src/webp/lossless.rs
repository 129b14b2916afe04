//! A lossless picture, decoded by `image-webp`.

use std::io::Cursor;

use alight_core::{Buffer, DecodeRequest, Error, Size};
use image_webp::DecodingError;

use super::NAME;
use super::riff::write_chunk;
use crate::fault::{corrupt, truncated};

/// An upper bound on the memory that [`decode`] takes, with its result.
pub(super) fn working_bytes(data: &[u8], size: Size) -> u64 {
    size.area() * 5 + data.len() as u64 * 2
}

/// Gives RGBA, whether or not the header says that alpha is used.
pub(super) fn decode(data: &[u8], size: Size, request: &DecodeRequest) -> Result<Buffer, Error> {
    let mut pixels = request.buffer(size.area() as usize * 4);
    image_webp::WebPDecoder::new(Cursor::new(as_file(data, size)))
        .and_then(|mut decoder| decoder.read_image(&mut pixels))
        .map_err(explain)?;
    Ok(pixels)
}

/// The codec takes only whole files, and refuses one whose flags and chunks disagree.
fn as_file(data: &[u8], size: Size) -> Vec<u8> {
    const HAS_ALPHA: [u8; 4] = [0x10, 0, 0, 0];
    let [width, height] = [size.width, size.height].map(|side| (side - 1).to_le_bytes());
    let mut file = b"RIFF\0\0\0\0WEBP".to_vec();
    write_chunk(&mut file, b"VP8X", &[&HAS_ALPHA, &width[..3], &height[..3]].concat());
    write_chunk(&mut file, b"VP8L", data);
    let length = file.len() as u32 - 8;
    file[4..8].copy_from_slice(&length.to_le_bytes());
    file
}

fn explain(cause: DecodingError) -> Error {
    let error = match cause {
        DecodingError::IoError(_) | DecodingError::NotEnoughInitData => truncated(NAME),
        // The codec has one error for running out of bits and for impossible ones.
        DecodingError::BitStreamError => corrupt(NAME, "its pixel data is truncated or invalid"),
        _ => corrupt(NAME, &cause),
    };
    error.with_cause(cause)
}
