//! PNG and APNG, through the `png` crate.

mod animated;
mod cgbi;
mod chunks;
mod colour;
mod rows;

use alight_core::{DecodeRequest, Decoded, Decoder, Error, Layout, Size};

use crate::animation::FrameSequence;
use crate::metadata::Metadata;
use crate::pixels::allocate;
use crate::row_sink::RowSink;
use crate::shortfall::excuses_rows;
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
        if cgbi::is_cgbi(request.bytes()) {
            return cgbi::decode(request);
        }
        let survey = Survey::of(request.bytes(), request)?;
        let rows = Rows::open(request.bytes().clone(), &survey)?;
        let metadata = colour::metadata(request.bytes(), &rows, &survey);
        let Some((frames, plays)) = survey.animation else {
            return read_still(rows, &metadata, request);
        };
        let sequence = FrameSequence { size: survey.size, frames, plays, metadata };
        let mut decoded = sequence.decode::<ApngPainter>(request)?;
        decoded.is_incomplete = survey.lacks_frames;
        Ok(decoded)
    }
}

/// Reads all of a PNG that lies inside another format.
#[cfg(feature = "ico")]
pub(crate) fn decode_embedded(bytes: &[u8], request: &DecodeRequest) -> Result<Decoded, Error> {
    let mut survey = Survey::of(bytes, request)?;
    survey.exif = None;
    survey.animation = None;
    let rows = Rows::open(bytes.to_vec().into(), &survey)?;
    let metadata = colour::metadata(bytes, &rows, &survey);
    Ok(metadata.attach(read_whole(rows, request)?))
}

/// Holds one row of the full picture at a time, unless it is interlaced.
fn read_still(
    mut rows: Rows,
    metadata: &Metadata,
    request: &DecodeRequest,
) -> Result<Decoded, Error> {
    if rows.is_interlaced() {
        return Ok(metadata.attach(read_whole(rows, request)?));
    }
    let size = rows.size();
    let layout = rows.layout();
    let mut sink = RowSink::new(request, size, layout, metadata.orientation, rows.working_bytes())?;
    let wanted = sink.rows();
    let end = if request.verifies() { size.height } else { wanted.end };
    let mut row = vec![0; size.width as usize * layout.bytes_per_pixel()];
    let mut is_cut = false;
    for y in 0..end {
        request.check_cancelled()?;
        if !is_cut && let Err(error) = rows.read_row(&mut row) {
            is_cut = excuses_rows(request, &error, (size.height - y).into(), size.height.into());
            if !is_cut {
                return Err(error);
            }
            // Grey, or transparent where the picture can be.
            row.fill(if layout == Layout::Rgba { 0 } else { 128 });
        }
        if wanted.contains(&y) {
            sink.push(&mut row);
        }
    }
    if end == size.height && !is_cut {
        rows.finish_frame()?;
    }
    let mut decoded = metadata.attach(sink.finish());
    decoded.is_incomplete = is_cut;
    Ok(decoded)
}

fn read_whole(mut rows: Rows, request: &DecodeRequest) -> Result<Decoded, Error> {
    let size = rows.size();
    let layout = rows.layout();
    let mut pixels = allocate(request, size, layout.bytes_per_pixel())?;
    rows.read_frame(size, &mut pixels, request)?;
    Ok(Decoded::new(size, layout, pixels))
}
