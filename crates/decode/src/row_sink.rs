//! Takes a picture row by row, and keeps only what the request needs of it.

use std::ops::Range;

use alight_core::{Buffer, DecodeRequest, Decoded, Error, Layout, Orientation, Region, Size};

use crate::pixels::{Boxes, Shrinker, allocate, premultiply};
use crate::reduction::{boxes_for, reduced};
use crate::region::{check_stored_size, needed_part};

/// Cuts out the request's region and averages boxes of pixels, so that memory follows the result.
pub(crate) struct RowSink {
    source: Size,
    orientation: Orientation,
    layout: Layout,
    part: Region,
    store: Store,
}

/// What becomes of the rows.
enum Store {
    Copied { pixels: Buffer, filled: usize },
    Shrunk(Shrinker, Boxes),
}

impl RowSink {
    /// `working_bytes` is what the decoder itself will need.
    pub(crate) fn new(
        request: &DecodeRequest,
        source: Size,
        layout: Layout,
        orientation: Orientation,
        working_bytes: u64,
    ) -> Result<Self, Error> {
        check_stored_size(request.limits(), source)?;
        let boxes = boxes_for(request, source, orientation);
        let grid = boxes.map_or((1, 1), |boxes| (boxes.across, boxes.down));
        let part = needed_part(request, source, orientation, grid)?;
        request.limits().check_size(boxes.map_or(part.size, |boxes| boxes.cover(part.size)))?;
        let channels = layout.bytes_per_pixel();
        // Only the first reservation waits for room, so the larger one goes first.
        let is_work_larger = boxes.is_some() || working_bytes > part.size.area() * channels as u64;
        if is_work_larger {
            request.reserve(working_bytes)?;
        }
        let store = match boxes {
            Some(boxes) => {
                Store::Shrunk(Shrinker::new(request, part.size, channels, boxes)?, boxes)
            }
            None => Store::Copied { pixels: allocate(request, part.size, channels)?, filled: 0 },
        };
        if !is_work_larger {
            request.reserve(working_bytes)?;
        }
        Ok(Self { source, orientation, layout, part, store })
    }

    /// The rows that it wants, in order.
    pub(crate) fn rows(&self) -> Range<u32> {
        self.part.top..self.part.top + self.part.size.height
    }

    /// The columns that it reads from each row.
    pub(crate) fn columns(&self) -> Range<u32> {
        self.part.left..self.part.left + self.part.size.width
    }

    /// Takes the next of [`rows`](Self::rows), at the picture's full width. It may change the row.
    pub(crate) fn push(&mut self, row: &mut [u8]) {
        let channels = self.layout.bytes_per_pixel();
        let columns = self.columns();
        let row = &mut row[columns.start as usize * channels..columns.end as usize * channels];
        match &mut self.store {
            Store::Copied { pixels, filled } => {
                pixels[*filled..][..row.len()].copy_from_slice(row);
                *filled += row.len();
            }
            Store::Shrunk(shrinker, _) => {
                if self.layout == Layout::Rgba {
                    premultiply(row);
                }
                shrinker.push(row);
            }
        }
    }

    pub(crate) fn finish(self) -> Decoded {
        let mut decoded = match self.store {
            Store::Copied { pixels, .. } => Decoded::new(self.part.size, self.layout, pixels),
            Store::Shrunk(shrinker, boxes) => {
                let is_straight = self.layout == Layout::Rgba;
                let layout = if is_straight { Layout::PremultipliedRgba } else { self.layout };
                reduced(self.part.size, boxes, layout, shrinker.finish())
            }
        };
        decoded.source_size = self.source;
        decoded.part = Some(self.part).filter(|part| part.size != self.source);
        decoded.orientation = self.orientation;
        decoded
    }
}
