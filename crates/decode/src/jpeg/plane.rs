//! The last two bands of one component's samples.

use std::cell::Cell;

use super::frame::{Component, Frame};
use super::scale::Detail;

pub(super) struct Plane {
    detail: Detail,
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

    /// For writing. Several places in a unit share a plane.
    pub(super) fn blocks(&mut self) -> Blocks<'_> {
        let samples = Cell::from_mut(&mut self.samples[..]).as_slice_of_cells();
        Blocks { samples, stride: self.stride, rows: self.block_rows, detail: self.detail }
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

pub(super) struct Blocks<'p> {
    samples: &'p [Cell<u8>],
    stride: usize,
    rows: usize,
    detail: Detail,
}

impl<'p> Blocks<'p> {
    /// Every `step`th block from `first`, in one of the picture's rows of blocks.
    pub(super) fn row(&self, row: usize, (first, step): (usize, usize)) -> BlockRow<'p> {
        let Detail { across, down } = self.detail;
        let start = row % self.rows * down * self.stride + first * across;
        BlockRow { samples: &self.samples[start..], stride: self.stride, step: step * across, down }
    }
}

pub(super) struct BlockRow<'p> {
    samples: &'p [Cell<u8>],
    stride: usize,
    step: usize,
    down: usize,
}

impl BlockRow<'_> {
    /// Writes a square, which may reach into the next block: so they must come from the left.
    #[inline(always)]
    pub(super) fn put<const SIDE: usize>(&self, index: usize, square: &[u8]) {
        let Self { samples, stride, step, down } = *self;
        for (y, row) in square.as_chunks::<SIDE>().0[..SIDE].iter().enumerate() {
            if y == 0 || y < down {
                let cells = &samples[index * step + y * stride..][..SIDE];
                cells.iter().zip(row).for_each(|(cell, &level)| cell.set(level));
            }
        }
    }
}
