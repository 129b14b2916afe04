//! The pixels of a bitmap.

use std::io::Cursor;

use alight_core::{DecodeRequest, Decoded, Error, ErrorKind, Layout};
use image::codecs::bmp::BmpDecoder;
use image::{ImageDecoder, ImageError};

use super::NAME;
use super::header::Header;
use crate::fault::{corrupt, truncated};
use crate::pixels::allocate;

/// Gives RGB, or RGBA if the bitmap can have transparency.
pub(crate) fn read_pixels(
    header: &Header<'_>,
    palette: &[u8],
    data: &[u8],
    request: &DecodeRequest,
) -> Result<Decoded, Error> {
    let (size, colours) = (header.size, header.colours(palette));
    request.limits().check_size(size)?;
    if !header.is_run_length_coded() {
        // The last row need not have its padding.
        let last_row = (u64::from(size.width) * u64::from(header.depth)).div_ceil(8);
        let other_rows = header.stride(header.depth).saturating_mul((size.height - 1).into());
        if (data.len() as u64) < other_rows.saturating_add(last_row) {
            return Err(truncated(NAME));
        }
        return read_with(header, &colours, data, request);
    }

    // Runs may skip pixels, which browsers leave transparent and `image` leaves black. So it is
    // given a palette of marked indices, and the colours are looked up afterwards.
    let marks = std::array::from_fn(|index| [index as u8, 255, 0]);
    let marked = read_with(header, &marks, data, request)?;
    let mut pixels = allocate(request, size, 4)?;
    for (pixel, &[index, alpha, _]) in
        pixels.as_chunks_mut().0.iter_mut().zip(marked.pixels.as_chunks().0)
    {
        let [red, green, blue] = colours[usize::from(index)];
        if alpha != 0 {
            *pixel = [red, green, blue, alpha];
        }
    }
    Ok(Decoded::new(size, Layout::Rgba, pixels))
}

/// Makes a picture opaque if its writer left all of the alpha at zero, and says whether it did.
pub(crate) fn show_if_invisible(decoded: &mut Decoded) -> bool {
    let pixels = decoded.pixels.as_chunks_mut::<4>().0;
    let is_invisible = decoded.layout == Layout::Rgba && pixels.iter().all(|pixel| pixel[3] == 0);
    if is_invisible {
        pixels.iter_mut().for_each(|pixel| pixel[3] = 255);
    }
    is_invisible
}

fn read_with(
    header: &Header<'_>,
    colours: &[[u8; 3]; 256],
    data: &[u8],
    request: &DecodeRequest,
) -> Result<Decoded, Error> {
    request.reserve(data.len() as u64 + header.size.area().saturating_mul(4))?;
    let padding: &[u8] = if header.is_run_length_coded() { &[] } else { &[0; 3] };
    let bitmap = [&header.normalised(colours), data, padding].concat();
    let decoder = BmpDecoder::new_without_file_header(Cursor::new(bitmap)).map_err(explain)?;
    let layout = if decoder.color_type().has_alpha() { Layout::Rgba } else { Layout::Rgb };
    let mut pixels = request.buffer(decoder.total_bytes() as usize);
    decoder.read_image(&mut pixels).map_err(explain)?;
    Ok(Decoded::new(header.size, layout, pixels))
}

fn explain(cause: ImageError) -> Error {
    let error = match &cause {
        ImageError::IoError(_) => truncated(NAME),
        ImageError::Decoding(_) => corrupt(NAME, &cause),
        _ => Error::new(ErrorKind::Unsupported, format!("cannot read this BMP: {cause}")),
    };
    error.with_cause(cause)
}
