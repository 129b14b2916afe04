//! One band of a component's coefficients, gathered from the scans of a progressive file.

use super::frame::{Component, Frame};
use super::idct::{Waves, for_square};
use super::plane::Plane;

/// A block's coefficients, in zigzag order.
pub(super) type Values = [i16; 64];

pub(super) struct Coefficients {
    pub(super) dc: Vec<i16>,
    /// For each block, a bit for each AC coefficient that is not zero, be it shown or not.
    pub(super) nonzero: Vec<u64>,
    /// Only those that are shown mean anything.
    pub(super) ac: Vec<Values>,
    pub(super) columns: usize,
    rows: usize,
}

impl Coefficients {
    pub(super) fn new(frame: &Frame, component: Component) -> Self {
        let (columns, rows) = (frame.units().0 * component.across, component.down);
        let blocks = columns * rows;
        Self {
            dc: vec![0; blocks],
            nonzero: vec![0; blocks],
            ac: vec![[0; 64]; blocks],
            columns,
            rows,
        }
    }

    /// The index of the first block in one of the picture's rows of blocks.
    pub(super) fn row_start(&self, row: usize) -> usize {
        row % self.rows * self.columns
    }

    /// Turns the band into samples, and is empty again.
    #[inline(always)]
    pub(super) fn drain(&mut self, band: usize, waves: &Waves, plane: &mut Plane) {
        for row in band * self.rows..(band + 1) * self.rows {
            for_square!(waves, drain_row(self, row, waves, plane));
        }
        self.dc.fill(0);
        self.nonzero.fill(0);
    }
}

#[inline(always)]
fn drain_row<const SIDE: usize, const AREA: usize>(
    band: &mut Coefficients,
    row: usize,
    waves: &Waves,
    plane: &mut Plane,
) {
    let (start, target) = (band.row_start(row), plane.blocks().row(row, (0, 1)));
    let blocks = band.dc[start..].iter().zip(&band.nonzero[start..]).zip(&mut band.ac[start..]);
    for (column, ((&dc, nonzero), values)) in blocks.take(band.columns).enumerate() {
        let mut sum = waves.begin::<AREA>(dc);
        let mut left = if AREA == 1 { 0 } else { nonzero & waves.shown };
        while left != 0 {
            let k = left.trailing_zeros() as usize;
            sum.add(k, std::mem::take(&mut values[k]));
            left &= left - 1;
        }
        target.put::<SIDE>(column, &sum.finish());
    }
}
