//! A JPEG that is one strip or tile of a TIFF.

use alight_core::{DecodeRequest, Error, Size};

use super::bands;
use super::colour::ColourModel;
use super::fault::{corrupt, truncated};
use super::header::Header;
use super::plan::Plan;
use super::scale::Scale;

/// Fills `rows` with the top left `size` pixels, of `samples` bytes each. The container says what
/// the components mean: only YCbCr is converted, to RGB.
pub(crate) fn decode_chunk(
    file: &[u8],
    size: Size,
    samples: usize,
    is_ycbcr: bool,
    rows: &mut [u8],
    request: &DecodeRequest,
) -> Result<(), Error> {
    /// The most that a unit adds to a side.
    const PADDING: u32 = 32;
    let mut header = Header::parse(file)?;
    let coded = header.frame.size;
    if header.frame.components.len() != samples
        || !(size.width..size.width.saturating_add(PADDING)).contains(&coded.width)
        || coded.height < size.height
    {
        return Err(corrupt("it does not fit its strip or tile"));
    }
    // The rows below the picture's edge are not read.
    header.frame.size.height = size.height;
    header.colour = match samples {
        1 => ColourModel::Grey,
        3 if is_ycbcr => ColourModel::YCbCr,
        3 => ColourModel::Rgb,
        _ => ColourModel::Cmyk,
    };
    let scale = Scale::covering(&header.frame, 8.0, 8);
    let plan = Plan::for_file(file, &header.frame, &scale, true)?;
    let mut wide = vec![0; if samples == 3 { rows.len() / 3 * 4 } else { 0 }];
    let pixels = if samples == 3 { &mut wide[..] } else { &mut *rows };
    if bands::decode(request, &header, &scale, &plan, size.into(), pixels)? {
        return Err(truncated());
    }
    for (narrow, wide) in rows.chunks_exact_mut(3).zip(wide.chunks_exact(4)) {
        narrow.copy_from_slice(&wide[..3]);
    }
    if samples == 4 {
        // Unlike a file of its own, it does not store them inverted.
        rows.iter_mut().for_each(|sample| *sample = !*sample);
    }
    Ok(())
}
