//! The first page of a TIFF or BigTIFF.
//!
//! ```text
//! directory -> page -> a row of strips or tiles -> compression, fax -> samples -> colour -> rows
//! ```
//!
//! It is read here because the `tiff` crate leaves out palettes, YCbCr and two-dimensional fax.

mod colour;
mod compression;
mod directory;
mod fax;
mod page;
mod samples;

use alight_core::{DecodeRequest, Decoded, Decoder, Error, Size};

use crate::row_sink::RowSink;
use crate::sniff::format::Format;
use colour::Colours;
use directory::Directory;
use page::Page;

const NAME: &str = "TIFF";

/// Holds one strip, or one row of tiles, at a time.
pub(crate) struct TiffDecoder;

impl Decoder for TiffDecoder {
    fn handles(&self, bytes: &[u8]) -> bool {
        Format::of(bytes) == Some(Format::Tiff)
    }

    fn media_types(&self) -> &'static [&'static str] {
        &["image/tiff"]
    }

    fn probe(&self, prefix: &[u8]) -> Option<Size> {
        let (size, orientation) = page::stored_size(&Directory::first(prefix).ok()?).ok()?;
        Some(orientation.apply(size))
    }

    fn decode(&self, request: &DecodeRequest) -> Result<Decoded, Error> {
        let page = Page::new(Directory::first(request.bytes())?, request.limits())?;
        let colours = Colours::new(&page)?;
        let layout = colours.layout;
        let mut sink =
            RowSink::new(request, page.size, layout, page.orientation, page.working_bytes())?;

        let Size { width, height } = page.chunk_size;
        let columns = sink.columns().start / width..sink.columns().end.div_ceil(width);
        let mut chunks = Vec::new();
        let mut samples = vec![0; width as usize * page.samples];
        let mut row = vec![0; page.size.width as usize * layout.bytes_per_pixel()];
        for y in sink.rows() {
            request.check_cancelled()?;
            if chunks.is_empty() || y % height == 0 {
                chunks.clear();
                for column in columns.clone() {
                    let planes = (0..page.planes()).map(|plane| {
                        compression::read_chunk(&page, plane, column, y / height, request)
                    });
                    chunks.push(planes.collect::<Result<Vec<_>, _>>()?);
                }
            }
            let targets = row.chunks_mut(width as usize * layout.bytes_per_pixel());
            for (planes, pixels) in chunks.iter_mut().zip(targets.skip(columns.start as usize)) {
                samples::read_row(&page, planes, (y % height) as usize, &mut samples);
                colours.convert(&samples, pixels);
            }
            sink.push(&mut row);
        }
        let mut decoded = sink.finish();
        decoded.icc_profile = colours.icc_profile;
        Ok(decoded)
    }
}
