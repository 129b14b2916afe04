//! A decoded frame as luma and chroma, and how its rows are read.

use alight_core::{Error, Size};

use super::NAME;
use super::colour::Signal;
use crate::fault::corrupt;

/// The samples of one plane.
pub(super) enum Samples {
    Narrow(Vec<u8>),
    Wide(Vec<u16>),
}

/// Rows of `stride` samples.
pub(super) struct Plane {
    pub(super) samples: Samples,
    pub(super) stride: usize,
}

impl Plane {
    /// Adds the start of row `y`, times `weight`, to `sums`.
    fn add_row(&self, y: usize, weight: f32, sums: &mut [f32]) {
        fn add<T: Copy + Into<f32>>(row: &[T], weight: f32, sums: &mut [f32]) {
            sums.iter_mut().zip(row).for_each(|(sum, &sample)| *sum += sample.into() * weight);
        }
        match &self.samples {
            Samples::Narrow(samples) => add(&samples[y * self.stride..], weight, sums),
            Samples::Wide(samples) => add(&samples[y * self.stride..], weight, sums),
        }
    }

    fn holds(&self, width: usize, height: usize) -> bool {
        let length = match &self.samples {
            Samples::Narrow(samples) => samples.len(),
            Samples::Wide(samples) => samples.len(),
        };
        width <= self.stride && self.stride * (height - 1) + width <= length
    }
}

/// What either codec gives.
pub(super) struct Planes {
    pub(super) size: Size,
    pub(super) depth: u8,
    pub(super) luma: Plane,
    /// Blue and red, unless the picture is grey.
    pub(super) chroma: Option<[Plane; 2]>,
    /// Whether chroma has half the columns, and half the rows.
    pub(super) is_halved: (bool, bool),
    /// What the bitstream says. The container may overrule it.
    pub(super) signal: Signal,
}

impl Planes {
    /// Checks that every pixel of `size` can be read.
    pub(super) fn covering(mut self, size: Size) -> Result<Self, Error> {
        let is_large_enough = self.size.width >= size.width && self.size.height >= size.height;
        self.size = size;
        let (width, height) = self.chroma_size();
        let is_whole = self.luma.holds(size.width as usize, size.height as usize)
            && self.chroma.iter().flatten().all(|plane| plane.holds(width, height));
        match is_large_enough && is_whole {
            true => Ok(self),
            false => Err(corrupt(NAME, "a coded picture is smaller than its stated size")),
        }
    }

    pub(super) fn read_luma(&self, y: usize, row: &mut [f32]) {
        row.fill(0.0);
        self.luma.add_row(y, 1.0, row);
    }

    /// A sample of `plane` for each pixel of `row`, interpolated where it is halved.
    pub(super) fn read_chroma(
        &self,
        plane: &Plane,
        y: usize,
        row: &mut [f32],
        halves: &mut Vec<f32>,
    ) {
        let (width, height) = self.chroma_size();
        let blend = |sums: &mut [f32]| {
            sums.fill(0.0);
            if !self.is_halved.1 {
                return plane.add_row(y, 1.0, sums);
            }
            let far =
                if y % 2 == 1 { (y / 2 + 1).min(height - 1) } else { (y / 2).saturating_sub(1) };
            plane.add_row(y / 2, 0.75, sums);
            plane.add_row(far, 0.25, sums);
        };
        if !self.is_halved.0 {
            return blend(row);
        }
        // The samples at both ends are repeated.
        halves.resize(width + 2, 0.0);
        blend(&mut halves[1..=width]);
        halves[0] = halves[1];
        halves[width + 1] = halves[width];
        let (pairs, odd) = row.as_chunks_mut::<2>();
        if let [last] = odd {
            *last = 0.25 * halves[pairs.len()] + 0.75 * halves[pairs.len() + 1];
        }
        let neighbours = halves.iter().zip(&halves[1..]).zip(&halves[2..]);
        for (pair, ((left, middle), right)) in pairs.iter_mut().zip(neighbours) {
            *pair = [0.25 * left + 0.75 * middle, 0.75 * middle + 0.25 * right];
        }
    }

    fn chroma_size(&self) -> (usize, usize) {
        let side = |length: u32, is_halved| length.div_ceil(if is_halved { 2 } else { 1 }) as usize;
        (side(self.size.width, self.is_halved.0), side(self.size.height, self.is_halved.1))
    }
}
