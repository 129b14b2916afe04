//! Shrinking by whole factors, a row at a time: the cheap first step of a large reduction.

use alight_core::{Buffer, DecodeRequest, Error, Size};

use super::{allocate, kernels};

/// Boxes leave this many times the wanted size to the real filter, which hides their aliasing.
const MARGIN: f64 = 2.0;
/// Up to this side, sums fit a `u16` a column, and a flat colour comes out exactly.
const MAX_SIDE: f64 = 128.0;

/// How many pixels across and down are averaged into one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Boxes {
    pub(crate) across: u32,
    pub(crate) down: u32,
}

impl Boxes {
    /// The largest boxes for a region on its way to `wanted`, unless those are single pixels.
    pub(crate) fn between(region: (f64, f64), wanted: Size) -> Option<Self> {
        let side = |from: f64, to: u32| (from / f64::from(to) / MARGIN).clamp(1.0, MAX_SIDE) as u32;
        let (across, down) = (side(region.0, wanted.width), side(region.1, wanted.height));
        (across > 1 || down > 1).then_some(Self { across, down })
    }

    /// A region, counted in boxes.
    pub(crate) fn measure(self, region: (f64, f64)) -> (f64, f64) {
        (region.0 / f64::from(self.across), region.1 / f64::from(self.down))
    }

    /// The size of the result, where a part of a box counts as a pixel.
    pub(crate) fn cover(self, size: Size) -> Size {
        Size::new(size.width.div_ceil(self.across), size.height.div_ceil(self.down))
    }
}

/// Averages the rows that it is given. Colours with alpha must be premultiplied.
pub(crate) struct Shrinker {
    boxes: Boxes,
    channels: usize,
    columns: Vec<u16>,
    rows_summed: u32,
    rows_left: u32,
    pixels: Buffer,
    filled: usize,
}

impl Shrinker {
    pub(crate) fn new(
        request: &DecodeRequest,
        source: Size,
        channels: usize,
        boxes: Boxes,
    ) -> Result<Self, Error> {
        let pixels = allocate(request, boxes.cover(source), channels)?;
        request.reserve(u64::from(source.width) * channels as u64 * 2)?;
        let columns = vec![0; source.width as usize * channels];
        let rows_left = source.height;
        Ok(Self { boxes, channels, columns, rows_summed: 0, rows_left, pixels, filled: 0 })
    }

    pub(crate) fn push(&mut self, row: &[u8]) {
        push_row(self, row);
    }

    #[inline(always)]
    fn add(&mut self, row: &[u8]) {
        for (sum, sample) in self.columns.iter_mut().zip(row) {
            *sum += u16::from(*sample);
        }
        self.rows_summed += 1;
        self.rows_left -= 1;
        if self.rows_summed == self.boxes.down || self.rows_left == 0 {
            match self.channels {
                1 => self.emit::<1>(),
                2 => self.emit::<2>(),
                3 => self.emit::<3>(),
                _ => self.emit::<4>(),
            }
            self.columns.fill(0);
            self.rows_summed = 0;
        }
    }

    /// The pixels, of the size that [`Boxes::cover`] gives.
    pub(crate) fn finish(self) -> Buffer {
        self.pixels
    }

    #[inline(always)]
    fn emit<const N: usize>(&mut self) {
        let (across, rows) = (self.boxes.across as usize, self.rows_summed);
        let columns = self.columns.as_chunks::<N>().0;
        let (whole, part) = columns.split_at(columns.len() / across * across);
        let row = &mut self.pixels[self.filled..][..columns.len().div_ceil(across) * N];
        self.filled += row.len();
        let (row, last) = row.as_chunks_mut().0.split_at_mut(whole.len() / across);
        // Narrow boxes are many, and much faster when their width is a constant.
        match across {
            1 => average(whole, 1, rows, row),
            2 => average(whole, 2, rows, row),
            3 => average(whole, 3, rows, row),
            4 => average(whole, 4, rows, row),
            _ => average(whole, across, rows, row),
        }
        if !part.is_empty() {
            average(part, part.len(), rows, last);
        }
    }
}

kernels! {
    fn push_row(shrinker: &mut Shrinker, row: &[u8]) {
        shrinker.add(row);
    }
}

#[inline(always)]
fn average<const N: usize>(columns: &[[u16; N]], across: usize, rows: u32, row: &mut [[u8; N]]) {
    // With 24 bits of fraction, the product fits 32 bits.
    let reciprocal = (1 << 24) / (across as u32 * rows);
    for (pixel, columns) in row.iter_mut().zip(columns.chunks_exact(across)) {
        let mut sums = [0; N];
        for column in columns {
            sums = std::array::from_fn(|channel| sums[channel] + u32::from(column[channel]));
        }
        *pixel = sums.map(|sum| ((sum * reciprocal + (1 << 23)) >> 24) as u8);
    }
}
