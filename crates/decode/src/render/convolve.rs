//! Filters a picture down and then across, a strip of rows at a time, in the processor's cache.
//!
//! Both passes are one loop, a weighted sum of [lines](Line) of 64 bytes. Going down, a line is part
//! of a row. The strip is then transposed, so that going across a line is one of its columns.

use alight_core::{DecodeRequest, Error};

use super::raster::Raster;
use super::weights::Weights;
use crate::pixels::{high_product, kernels};

const LINE_BYTES: usize = 64;

/// As many whole pixels as fit. A strip has that many rows, so that its tiles are square.
type Line = [u8; LINE_BYTES];

/// Fills `to`, which has a row for each result of `down` and a column for each of `across`.
pub(super) fn convolve(
    from: &Raster,
    to: &mut Raster,
    across: &Weights,
    down: &Weights,
    request: &DecodeRequest,
) -> Result<(), Error> {
    let side = LINE_BYTES / from.channels;
    let lines = across.samples().len().next_multiple_of(side);
    request.reserve(2 * (lines * LINE_BYTES) as u64)?;
    let mut strip = Strip {
        from,
        across,
        down,
        left: across.samples().start,
        tiles: vec![[0; LINE_BYTES]; lines],
        columns: vec![[0; LINE_BYTES]; lines],
    };
    let strip_bytes = side * to.stride();
    for (index, rows) in to.pixels.chunks_mut(strip_bytes).enumerate() {
        request.check_cancelled()?;
        fill_strip(&mut strip, index * side, rows);
    }
    Ok(())
}

/// The inputs, and the room to work on one strip.
struct Strip<'a> {
    from: &'a Raster,
    across: &'a Weights,
    down: &'a Weights,
    /// The first column of the source that is used.
    left: usize,
    /// The strip after the first pass: tile after tile, each with its rows.
    tiles: Vec<Line>,
    /// The same pixels, column after column.
    columns: Vec<Line>,
}

kernels! {
    fn fill_strip(strip: &mut Strip<'_>, top: usize, rows: &mut [u8]) {
        match strip.from.channels {
            1 => strip.fill::<1>(top, rows),
            3 => strip.fill::<3>(top, rows),
            _ => strip.fill::<4>(top, rows),
        }
    }
}

impl Strip<'_> {
    /// Makes `rows` of the result, from row `top` on. A pixel has `N` channels.
    #[inline(always)]
    fn fill<const N: usize>(&mut self, top: usize, rows: &mut [u8]) {
        let side = LINE_BYTES / N;
        let (source_stride, stride) = (self.from.stride(), self.across.results() * N);
        for row in 0..rows.len() / stride {
            let (first, weights) = self.down.of(top + row);
            let source = &self.from.pixels[first * source_stride + self.left * N..];
            for (index, tile) in self.tiles.chunks_exact_mut(side).enumerate() {
                weighted_sum(&source[index * side * N..], source_stride, weights, &mut tile[row]);
            }
        }
        for (tile, columns) in
            self.tiles.chunks_exact(side).zip(self.columns.chunks_exact_mut(side))
        {
            transpose::<N>(tile, columns);
        }

        let mut columns = [[0; LINE_BYTES]; LINE_BYTES];
        let mut tile = [[0; LINE_BYTES]; LINE_BYTES];
        for left in (0..self.across.results()).step_by(side) {
            let width = side.min(self.across.results() - left);
            for (offset, column) in columns[..width].iter_mut().enumerate() {
                let (first, weights) = self.across.of(left + offset);
                let source = self.columns[first - self.left..].as_flattened();
                weighted_sum(source, LINE_BYTES, weights, column);
            }
            transpose::<N>(&columns, &mut tile);
            for (row, line) in rows.chunks_exact_mut(stride).zip(&tile) {
                // A copy of a constant length is not a call.
                match width == side {
                    true => row[left * N..][..side * N].copy_from_slice(&line[..side * N]),
                    false => row[left * N..].copy_from_slice(&line[..width * N]),
                }
            }
        }
    }
}

/// Adds up the lines that begin every `stride` bytes of `source`, each times its weight.
///
/// Bytes are taken in pairs, and each becomes the upper half of a 16-bit lane, so that no lane has to
/// move. The sums are in 64ths of a level, around mid-grey.
#[inline(always)]
fn weighted_sum(source: &[u8], stride: usize, weights: &[i16], result: &mut Line) {
    // Half a level for rounding, and half of what each product loses by being rounded down.
    let start = 32 + (weights.len() / 2) as i16;
    let mut even = [start; LINE_BYTES / 2];
    let mut odd = [start; LINE_BYTES / 2];
    let mut padded = [0; LINE_BYTES];
    for (index, &weight) in weights.iter().enumerate() {
        let rest = &source[index * stride..];
        let line: &Line = rest.first_chunk().unwrap_or_else(|| pad(rest, &mut padded));
        for lane in 0..LINE_BYTES / 2 {
            let pair = u16::from_le_bytes(line.as_chunks().0[lane]) ^ 0x8080;
            even[lane] = even[lane].wrapping_add(high_product((pair << 8) as i16, weight));
            odd[lane] = odd[lane].wrapping_add(high_product((pair & 0xff00) as i16, weight));
        }
    }
    let level = |sum: i16| ((sum >> 6) + 128).clamp(0, 255) as u16;
    for (lane, pair) in result.as_chunks_mut().0.iter_mut().enumerate() {
        *pair = (level(even[lane]) | level(odd[lane]) << 8).to_le_bytes();
    }
}

/// For the end of a picture's last row, where a whole line cannot be read.
#[cold]
fn pad<'a>(rest: &[u8], line: &'a mut Line) -> &'a Line {
    line[..rest.len()].copy_from_slice(rest);
    line
}

/// Swaps the rows and columns of a square of pixels.
#[inline(always)]
fn transpose<const N: usize>(from: &[Line], to: &mut [Line]) {
    let side = LINE_BYTES / N;
    for (x, column) in to[..side].iter_mut().enumerate() {
        for (pixel, row) in column.as_chunks_mut::<N>().0.iter_mut().zip(&from[..side]) {
            *pixel = row.as_chunks().0[x];
        }
    }
}
