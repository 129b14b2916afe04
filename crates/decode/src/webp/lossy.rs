//! A lossy picture, whose rows go from the codec straight to what the request needs of them.

use alight_core::{DecodeRequest, Decoded, Error, Layout, Orientation, Size};

use super::alpha;
use super::colour::{Upsampler, to_rgba};
use super::vp8::Frame;
use crate::pixels::{Boxes, Shrinker, allocate};
use crate::reduction::{boxes_for, reduced};
use crate::row_sink::RowSink;

/// The chunks of one picture.
#[derive(Clone, Copy)]
pub(super) struct Lossy<'a> {
    pub(super) size: Size,
    pub(super) data: &'a [u8],
    pub(super) alpha: Option<&'a [u8]>,
}

impl Lossy<'_> {
    fn layout(&self) -> Layout {
        if self.alpha.is_some() { Layout::Rgba } else { Layout::OpaqueRgba }
    }

    fn working_bytes(&self) -> u64 {
        let for_alpha = self.alpha.map_or(0, |chunk| alpha::working_bytes(chunk, self.size));
        Frame::working_bytes(self.size) + for_alpha
    }

    /// All its pixels, for a frame of an animation.
    pub(super) fn decode_whole(&self, request: &DecodeRequest) -> Result<Decoded, Error> {
        let mut pixels = allocate(request, self.size, 4)?;
        request.reserve(self.working_bytes())?;
        self.read_rows(Frame::open(self.data)?, 0..self.size.height, request, |y, row| {
            pixels[y * row.len()..][..row.len()].copy_from_slice(row);
        })?;
        Ok(Decoded::new(self.size, self.layout(), pixels))
    }

    /// Only the request's region, and shrunk if it is several times too large.
    pub(super) fn decode_still(
        &self,
        orientation: Orientation,
        request: &DecodeRequest,
    ) -> Result<Decoded, Error> {
        let boxes = boxes_for(request, self.size, orientation);
        let boxes = boxes.filter(|boxes| boxes.across.min(boxes.down) >= 2);
        let mut frame = Frame::open(self.data)?;
        // The filter moves a few pixels by a few levels, and at a quarter of the size that is lost.
        frame.is_filtered = boxes.is_none();
        if let (Some(boxes), None, None) = (boxes, self.alpha, request.options().region) {
            return self.shrink_planes(frame, boxes, request);
        }
        let mut sink =
            RowSink::new(request, self.size, self.layout(), orientation, self.working_bytes())?;
        self.read_rows(frame, sink.rows(), request, |_, row| sink.push(row))?;
        Ok(sink.finish())
    }

    /// Gives each of the `wanted` rows to `take`, as RGBA.
    fn read_rows(
        &self,
        mut frame: Frame<'_>,
        wanted: std::ops::Range<u32>,
        request: &DecodeRequest,
        mut take: impl FnMut(usize, &mut [u8]),
    ) -> Result<(), Error> {
        let width = self.size.width as usize;
        let alpha = self.alpha.map(|chunk| alpha::decode(chunk, self.size, request)).transpose()?;
        let mut upsampler = Upsampler::new(self.size.width);
        let mut row = vec![0; width * 4];
        while let Some(rows) = frame.next_rows()? {
            request.check_cancelled()?;
            if rows.start >= wanted.end as usize && !request.verifies() {
                break;
            }
            for y in rows.filter(|&y| wanted.contains(&(y as u32))) {
                upsampler.write_row(&frame, y, &mut row);
                if let Some(alpha) = &alpha {
                    let pixels = row.as_chunks_mut::<4>().0.iter_mut();
                    pixels.zip(&alpha[y * width..]).for_each(|(pixel, &level)| pixel[3] = level);
                }
                take(y, &mut row);
            }
        }
        Ok(())
    }

    /// Shrinks luma and chroma apart, so that no full-size RGB is ever made.
    fn shrink_planes(
        &self,
        mut frame: Frame<'_>,
        most: Boxes,
        request: &DecodeRequest,
    ) -> Result<Decoded, Error> {
        // Chroma is stored at half size, so even boxes bring both planes to one size.
        let chroma_boxes = Boxes { across: most.across / 2, down: most.down / 2 };
        let boxes = Boxes { across: chroma_boxes.across * 2, down: chroma_boxes.down * 2 };
        let chroma_size = Boxes { across: 2, down: 2 }.cover(self.size);
        let mut pixels = allocate(request, boxes.cover(self.size), 4)?;
        request.reserve(self.working_bytes())?;
        let mut luma = Shrinker::new(request, self.size, 1, boxes)?;
        let mut chroma = Shrinker::new(request, chroma_size, 2, chroma_boxes)?;
        while let Some(rows) = frame.next_rows()? {
            request.check_cancelled()?;
            for y in rows {
                luma.push(frame.luma.row(y));
                if y.is_multiple_of(2) {
                    chroma.push(frame.chroma.row(y / 2));
                }
            }
        }
        to_rgba(&luma.finish(), &chroma.finish(), &mut pixels);
        Ok(reduced(self.size, boxes, Layout::OpaqueRgba, pixels))
    }
}
