//! The transparency of a lossy picture, which is a chunk of its own.

use alight_core::{Buffer, DecodeRequest, Error, Size};

use super::NAME;
use super::lossless;
use crate::fault::{corrupt, truncated};

/// Gives a byte for each pixel.
pub(super) fn decode(chunk: &[u8], size: Size, request: &DecodeRequest) -> Result<Buffer, Error> {
    let (&flags, data) = chunk.split_first().ok_or_else(|| truncated(NAME))?;
    let mut levels = request.buffer(size.area() as usize);
    match flags & 3 {
        0 => {
            let stored = data.get(..levels.len()).ok_or_else(|| truncated(NAME))?;
            levels.copy_from_slice(stored);
        }
        // The green of a lossless picture that has no header.
        1 => {
            let sides = (size.width - 1) | (size.height - 1) << 14;
            let picture = [&[0x2f], &sides.to_le_bytes()[..], data].concat();
            let rgba = lossless::decode(&picture, size, request)?;
            levels
                .iter_mut()
                .zip(rgba.as_chunks::<4>().0)
                .for_each(|(level, pixel)| *level = pixel[1]);
        }
        other => return Err(corrupt(NAME, format_args!("its alpha has compression {other}"))),
    }
    let width = size.width as usize;
    match flags >> 2 & 3 {
        0 => {}
        1 => add_predictions(&mut levels, width, |left, _, _| left),
        2 => add_predictions(&mut levels, width, |_, above, _| above),
        _ => add_predictions(&mut levels, width, |left, above, corner| {
            (i16::from(left) + i16::from(above) - i16::from(corner)).clamp(0, 255) as u8
        }),
    }
    Ok(levels)
}

/// An upper bound on the memory that [`decode`] takes.
pub(super) fn working_bytes(chunk: &[u8], size: Size) -> u64 {
    size.area() + chunk.len() as u64 + lossless::working_bytes(chunk, size)
}

/// `predict` gets the levels to the left, above, and above the left. The first row is always
/// predicted from the left, and the first column from above.
fn add_predictions(levels: &mut [u8], width: usize, predict: impl Fn(u8, u8, u8) -> u8) {
    for x in 1..width {
        levels[x] = levels[x].wrapping_add(levels[x - 1]);
    }
    for start in (width..levels.len()).step_by(width) {
        let (above, row) = levels[start - width..start + width].split_at_mut(width);
        row[0] = row[0].wrapping_add(above[0]);
        for x in 1..width {
            row[x] = row[x].wrapping_add(predict(row[x - 1], above[x], above[x - 1]));
        }
    }
}
