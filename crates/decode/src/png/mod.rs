//! PNG and APNG, through the `png` crate.

mod animated;
mod chunks;
mod rows;

use alight_core::{DecodeRequest, Decoded, Decoder, Error, Layout, Size};

use crate::animation::Film;
use crate::metadata::Metadata;
use crate::pixels::{Boxes, Shrinker, allocate, premultiply};
use crate::reduction::{boxes_for, reduced};
use crate::sniff::format::Format;
use animated::ApngPainter;
use chunks::Survey;
use rows::Rows;

const NAME: &str = "PNG";

pub(crate) struct PngDecoder;

impl Decoder for PngDecoder {
    fn handles(&self, bytes: &[u8]) -> bool {
        Format::of(bytes) == Some(Format::Png)
    }

    fn media_types(&self) -> &'static [&'static str] {
        &["image/png", "image/apng"]
    }

    fn probe(&self, prefix: &[u8]) -> Option<Size> {
        chunks::upright_size(prefix)
    }

    fn decode(&self, request: &DecodeRequest) -> Result<Decoded, Error> {
        let survey = Survey::of(request.bytes(), request.limits())?;
        let rows = Rows::open(request.bytes().clone(), &survey)?;
        let metadata = Metadata::new(survey.exif, rows.icc_profile());
        match survey.animation {
            Some((frames, plays)) => {
                Film { size: survey.size, frames, plays, metadata }.decode::<ApngPainter>(request)
            }
            None => read_still(rows, &metadata, request),
        }
    }
}

/// Reads a PNG that lies inside another format.
#[cfg(feature = "ico")]
pub(crate) fn decode_embedded(bytes: &[u8], request: &DecodeRequest) -> Result<Decoded, Error> {
    let survey = Survey::of(bytes, request.limits())?;
    let rows = Rows::open(bytes.to_vec().into(), &survey)?;
    let metadata = Metadata::new(None, rows.icc_profile());
    read_still(rows, &metadata, request)
}

fn read_still(
    mut rows: Rows,
    metadata: &Metadata,
    request: &DecodeRequest,
) -> Result<Decoded, Error> {
    let (size, layout) = (rows.size(), rows.layout());
    let decoded = match boxes_for(request, size, metadata.orientation) {
        Some(boxes) if !rows.is_interlaced() => read_shrunk(rows, boxes, request)?,
        _ => {
            let mut pixels = allocate(request, size, layout.bytes_per_pixel())?;
            rows.read_frame(size, &mut pixels, request)?;
            Decoded::new(size, layout, pixels)
        }
    };
    Ok(metadata.attach(decoded))
}

/// Holds one row of the full picture at a time.
fn read_shrunk(mut rows: Rows, boxes: Boxes, request: &DecodeRequest) -> Result<Decoded, Error> {
    let (size, layout) = (rows.size(), rows.layout());
    let mut shrinker = Shrinker::new(request, size, layout.bytes_per_pixel(), boxes)?;
    rows.reserve(request)?;
    let mut row = vec![0; size.width as usize * layout.bytes_per_pixel()];
    for _ in 0..size.height {
        request.check_cancelled()?;
        rows.read_row(&mut row)?;
        if layout == Layout::Rgba {
            premultiply(&mut row);
        }
        shrinker.push(&row);
    }
    rows.finish_frame()?;
    let layout = if layout == Layout::Rgba { Layout::PremultipliedRgba } else { layout };
    Ok(reduced(size, boxes, layout, shrinker.finish()))
}
