//! The last two bands of one component's samples.

use super::frame::{Component, Frame};
use super::scale::Detail;

pub(super) struct Plane {
    pub(super) detail: Detail,
    samples: Vec<u8>,
    stride: usize,
    /// The rows of blocks that it holds at a time.
    block_rows: usize,
    /// The columns and rows that hold the picture.
    size: (usize, usize),
    /// Samples and pixels to a unit, for each axis.
    across: (usize, usize),
    down: (usize, usize),
    /// One row in quarters of a level, with its end samples repeated.
    blended: Vec<u16>,
    stretched: Vec<u8>,
}

impl Plane {
    pub(super) fn new(frame: &Frame, component: Component, detail: Detail, eighths: usize) -> Self {
        let across = (component.across * detail.across, frame.unit.0 * eighths);
        let down = (component.down * detail.down, frame.unit.1 * eighths);
        let size = frame.samples(across.0, down.0);
        // Blocks are written as whole squares, which may reach past the last column.
        let stride = frame.units().0 * across.0 + 8;
        Self {
            detail,
            samples: vec![0; stride * 2 * down.0],
            stride,
            block_rows: 2 * component.down,
            size,
            across,
            down,
            blended: vec![0; size.0 + 2],
            stretched: vec![0; frame.units().0 * across.1],
        }
    }

    /// Where a row of blocks starts, for [`put`](Self::put).
    pub(super) fn block_row(&self, row: usize) -> usize {
        row % self.block_rows * self.detail.down * self.stride
    }

    /// Writes a block. Those of one row must come from left to right.
    #[inline(always)]
    pub(super) fn put<const SIDE: usize>(&mut self, row_start: usize, column: usize, block: &[u8]) {
        let (start, stride) = (row_start + column * self.detail.across, self.stride);
        let (samples, down) = (&mut self.samples[..], self.detail.down);
        for (y, row) in block.as_chunks::<SIDE>().0.iter().enumerate() {
            if y == 0 || y < down {
                samples[start + y * stride..][..SIDE].copy_from_slice(row);
            }
        }
    }

    /// A sample for each pixel of row `y`, and perhaps more. It may read one row further down.
    ///
    /// As in browsers, doubling interpolates and any other stretch repeats samples.
    #[inline(always)]
    pub(super) fn row(&mut self, y: usize) -> &[u8] {
        let line = |y: usize| &self.samples[y % (2 * self.down.0) * self.stride..][..self.size.0];
        let near = y * self.down.0 / self.down.1;
        let blends = self.across.1 <= 2 * self.across.0 && self.down.1 <= 2 * self.down.0;
        let far = match (blends && self.down.1 == 2 * self.down.0, y % 2) {
            (true, 0) => near.saturating_sub(1),
            (true, _) => (near + 1).min(self.size.1 - 1),
            (false, _) if self.across.0 == self.across.1 => return line(near),
            (false, _) => near,
        };
        let (blended, stretched) = (&mut self.blended[..], &mut self.stretched[..]);
        for ((sum, &near), &far) in blended[1..].iter_mut().zip(line(near)).zip(line(far)) {
            *sum = 3 * u16::from(near) + u16::from(far);
        }
        (blended[0], blended[self.size.0 + 1]) = (blended[1], blended[self.size.0]);
        let (samples, pixels) = self.across;
        if blends && pixels == 2 * samples {
            let neighbours = blended.iter().zip(&blended[1..]).zip(&blended[2..]);
            for (pair, ((left, middle), right)) in
                stretched.as_chunks_mut().0.iter_mut().zip(neighbours)
            {
                let (first, second) = ((3 * middle + left + 8) >> 4, (3 * middle + right + 7) >> 4);
                *pair = (first | second << 8).to_le_bytes();
            }
        } else if pixels == samples {
            stretched
                .iter_mut()
                .zip(&blended[1..])
                .for_each(|(out, sum)| *out = ((sum + 2) >> 2) as u8);
        } else {
            for (x, out) in stretched.iter_mut().enumerate() {
                *out = ((blended[(x * samples / pixels).min(self.size.0) + 1] + 2) >> 2) as u8;
            }
        }
        stretched
    }
}
