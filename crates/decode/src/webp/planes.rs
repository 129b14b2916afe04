//! Shrinks a lossy picture while it is still Y, U and V, so that no full-size RGB is ever made.

use alight_core::{Buffer, DecodeRequest, Decoded, Error, Layout, Orientation, Size};
use image_webp::vp8::Vp8Decoder;

use super::bitstream::{Bitstream, Coding, explain};
use crate::pixels::{Boxes, Shrinker, allocate};
use crate::reduction::{boxes_for, reduced};

/// `None` unless the picture is lossy, opaque and several times too large.
pub(super) fn decode_shrunk(
    picture: &Bitstream<'_>,
    orientation: Orientation,
    request: &DecodeRequest,
) -> Result<Option<Decoded>, Error> {
    let size = picture.size;
    request.limits().check_size(size)?;
    let (Coding::Lossy, Some(Boxes { across: across @ 2.., down: down @ 2.. })) =
        (picture.coding, boxes_for(request, size, orientation))
    else {
        return Ok(None);
    };
    // Colour is stored at half size, so even boxes bring all three planes to one size.
    let colour_boxes = Boxes { across: across / 2, down: down / 2 };
    let boxes = Boxes { across: colour_boxes.across * 2, down: colour_boxes.down * 2 };
    let colour_size = Boxes { across: 2, down: 2 }.cover(size);

    request.reserve(size.area() * 2 + picture.data.len() as u64)?;
    let frame = Vp8Decoder::decode_frame(picture.data).map_err(explain)?;
    // The planes are padded to whole macroblocks.
    let stride = size.width.next_multiple_of(16) as usize;
    let y = shrink(&frame.ybuf, stride, size, boxes, request)?;
    let u = shrink(&frame.ubuf, stride / 2, colour_size, colour_boxes, request)?;
    let v = shrink(&frame.vbuf, stride / 2, colour_size, colour_boxes, request)?;

    let mut pixels = allocate(request, boxes.cover(size), 3)?;
    let samples = y.iter().zip(u.iter().zip(v.iter()));
    for (pixel, (y, (u, v))) in pixels.as_chunks_mut().0.iter_mut().zip(samples) {
        *pixel = to_rgb(*y, *u, *v);
    }
    Ok(Some(reduced(size, boxes, Layout::Rgb, pixels)))
}

fn shrink(
    plane: &[u8],
    stride: usize,
    size: Size,
    boxes: Boxes,
    request: &DecodeRequest,
) -> Result<Buffer, Error> {
    request.check_cancelled()?;
    let mut shrinker = Shrinker::new(request, size, 1, boxes)?;
    plane.chunks(stride).take(size.height as usize).for_each(|row| shrinker.push(row));
    Ok(shrinker.finish())
}

/// BT.601 with studio levels, in 16-bit fixed point.
fn to_rgb(y: u8, u: u8, v: u8) -> [u8; 3] {
    let luma = (i32::from(y) - 16) * 76_309 + (1 << 15);
    let (u, v) = (i32::from(u) - 128, i32::from(v) - 128);
    [v * 104_597, -u * 25_675 - v * 53_279, u * 132_201]
        .map(|colour| ((luma + colour) >> 16).clamp(0, 255) as u8)
}
