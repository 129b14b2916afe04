//! From coefficients to samples, at any size up to 8 by 8.
//!
//! Most coefficients are zero, so a block is the sum of the few waves that it has. Each is one
//! vector multiplication, done while the processor waits for the next Huffman look-up.

use std::f32::consts::{FRAC_1_SQRT_2, PI};

use super::plan::Known;
use super::scale::{Detail, ZIGZAG};
use crate::pixels::high_product;

/// Sums are in 32nds of a level.
const FRACTION_BITS: u32 = 5;

/// Positions go on past 63, with no wave, so that the end of a block needs no test.
const POSITIONS: usize = 128;

/// Calls `$function::<SIDE, AREA>` for the square of some [`Waves`]. An area is at least one vector.
macro_rules! for_square {
    ($waves:expr, $function:ident($($argument:expr),*)) => {
        match $waves.side {
            1 => $function::<1, 1>($($argument),*),
            2 => $function::<2, 8>($($argument),*),
            4 => $function::<4, 16>($($argument),*),
            _ => $function::<8, 64>($($argument),*),
        }
    };
}
pub(super) use for_square;

/// One component's waves.
pub(super) struct Waves {
    /// A bit for each coefficient that has one.
    pub(super) shown: u64,
    /// Of the smallest square that holds a block's samples: 1, 2, 4 or 8.
    pub(super) side: u8,
    /// Such a square for each position, in units of 2^-17.
    shapes: [i16; POSITIONS * 64],
    /// The quantization steps, in 16ths.
    steps: [i16; POSITIONS],
    dc_step: i16,
    /// Mid-grey, the half for rounding, and the mean of any low bits that the DC lacks.
    base: i16,
}

impl Waves {
    pub(super) fn new(detail: Detail, known: &Known) -> Self {
        let (side, shown) = (detail.side().next_power_of_two(), detail.coefficients());
        let (mut shapes, mut steps) = ([0; POSITIONS * 64], [0; POSITIONS]);
        let area = (side * side).max(8);
        let (across, down) = (cosines(detail.across), cosines(detail.down));
        for k in (1..64).filter(|k| shown >> k & 1 == 1) {
            let (row, column) = ZIGZAG[k];
            steps[k] = (known.quantization[k] << 4) as i16;
            for (at, sample) in shapes[k * area..][..side * side].iter_mut().enumerate() {
                *sample =
                    (down[row][at / side] * across[column][at % side] * 32768.0).round() as i16;
            }
        }
        let dc_step = i32::from(known.quantization[0]) << (FRACTION_BITS - 3);
        let missing = (1 << known.low_bits[0].unwrap_or(0)) - 1;
        let base = (257 << (FRACTION_BITS - 1)) + (dc_step / 2).wrapping_mul(missing);
        Self { shown, side: side as u8, shapes, steps, dc_step: dc_step as i16, base: base as i16 }
    }

    /// A block with only its DC coefficient so far.
    #[inline(always)]
    pub(super) fn begin<const AREA: usize>(&self, dc: i16) -> Sum<'_, AREA> {
        Sum {
            samples: [dc.wrapping_mul(self.dc_step).wrapping_add(self.base); AREA],
            shapes: &self.shapes.as_chunks().0[..POSITIONS],
            steps: &self.steps,
            waves: 0,
        }
    }
}

/// Each frequency's value at each of `count` samples.
fn cosines(count: usize) -> [[f32; 8]; 8] {
    let mut table = [[FRAC_1_SQRT_2; 8]; 8];
    for (frequency, row) in table.iter_mut().enumerate().take(count).skip(1) {
        for (at, value) in row.iter_mut().enumerate().take(count) {
            *value = (((2 * at + 1) * frequency) as f32 * PI / (2 * count) as f32).cos();
        }
    }
    table
}

/// A block in the making.
pub(super) struct Sum<'w, const AREA: usize> {
    samples: [i16; AREA],
    shapes: &'w [[i16; AREA]],
    steps: &'w [i16; POSITIONS],
    waves: i16,
}

impl<const AREA: usize> Sum<'_, AREA> {
    #[inline(always)]
    pub(super) fn add(&mut self, k: usize, coefficient: i16) {
        let height = coefficient.wrapping_mul(self.steps[k % POSITIONS]);
        for (sample, &shape) in self.samples.iter_mut().zip(&self.shapes[k % POSITIONS]) {
            *sample = sample.wrapping_add(high_product(shape, height));
        }
        // Each product is rounded down, which only adds up to something in a whole block.
        self.waves += i16::from(AREA == 64 && height != 0);
    }

    #[inline(always)]
    pub(super) fn finish(self) -> [u8; AREA] {
        let mut levels = [0; AREA];
        for (level, sample) in levels.iter_mut().zip(self.samples) {
            *level = (sample.wrapping_add(self.waves >> 1) >> FRACTION_BITS).clamp(0, 255) as u8;
        }
        levels
    }
}
