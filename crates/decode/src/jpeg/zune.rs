//! Ordinary baseline files that are shown at their own size, decoded by zune-jpeg.

use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::colour::ColourModel;
use super::header::Header;
use super::plan::Plan;
use super::segments::{END_OF_IMAGE, is_restart, next_marker};

/// A stuffed byte of ones. No Huffman code is all ones.
const ONES: [u8; 2] = [0xFF, 0x00];

/// Whether it is one of the layouts that zune-jpeg is known to get right.
pub(super) fn suits(header: &Header<'_>, plan: &Plan<'_>) -> bool {
    let frame = &header.frame;
    let ([pass], [_, chroma @ ..]) = (&plan.passes[..], &frame.components[..]) else {
        return false;
    };
    !frame.progressive
        && !header.has_late_height
        && matches!(header.colour, ColourModel::Grey | ColourModel::YCbCr)
        && matches!(frame.unit, (1 | 2, 1 | 2))
        && chroma.iter().all(|component| (component.across, component.down) == (1, 1))
        && pass.scan.members.iter().enumerate().all(|(at, member)| member.component == at)
}

/// Fills `pixels`, or gives `None` for a file that is in any way irregular.
///
/// zune-jpeg reads on with zeros after an end marker that comes too early. So it gets a copy with
/// ones before that marker, which it stumbles over if the data is short.
pub(super) fn decode(
    bytes: &[u8],
    header: &Header<'_>,
    plan: &Plan<'_>,
    pixels: &mut [u8],
) -> Option<()> {
    let scan = &plan.passes[0].scan;
    let (mut rest, mut intervals) = (scan.data, 1);
    let end = loop {
        match next_marker(rest)? {
            (marker, after) if is_restart(marker) => (rest, intervals) = (after, intervals + 1),
            (_, after) => break bytes.len() - after.len() - 2,
        }
    };
    let (columns, rows) = scan.units(&header.frame);
    let expected = match scan.restart_interval {
        0 => 1,
        interval => (columns * rows).div_ceil(interval),
    };
    if intervals != expected {
        return None;
    }
    let guarded = [&bytes[..end], [ONES; 16].as_flattened(), &[0xFF, END_OF_IMAGE]].concat();
    let (input, output) = match header.colour {
        ColourModel::Grey => (ColorSpace::Luma, ColorSpace::Luma),
        _ => (ColorSpace::YCbCr, ColorSpace::RGBA),
    };
    let options = DecoderOptions::default()
        .set_strict_mode(true)
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX)
        .jpeg_set_out_colorspace(output);
    let mut decoder = zune_jpeg::JpegDecoder::new_with_options(ZCursor::new(&guarded), options);
    decoder.decode_headers().ok()?;
    let agrees =
        decoder.input_colorspace()? == input && decoder.output_buffer_size()? == pixels.len();
    agrees.then(|| decoder.decode_into(pixels).ok())?
}
