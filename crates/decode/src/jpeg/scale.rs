//! How much of each block's detail the wanted size needs.

use alight_core::{DecodeOptions, Size};

use super::frame::Frame;
use super::header::Header;

/// The row and column of each coefficient, in zigzag order.
pub(super) const ZIGZAG: [(usize, usize); 64] = {
    let mut order = [(0, 0); 64];
    let (mut k, mut row, mut column) = (0, 0, 0);
    while k < 64 {
        order[k] = (row, column);
        (row, column) = match ((row + column) % 2 == 0, row, column) {
            (true, _, 7) => (row + 1, column),
            (true, 0, _) | (false, 7, _) => (row, column + 1),
            (true, ..) => (row - 1, column + 1),
            (false, _, 0) => (row + 1, column),
            (false, ..) => (row + 1, column - 1),
        };
        k += 1;
    }
    order
};

/// The columns and rows of samples that one block of a component becomes, each from 1 to 8.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Detail {
    pub(super) across: usize,
    pub(super) down: usize,
}

impl Detail {
    /// A bit for each coefficient that these samples can show, in zigzag order.
    pub(super) fn coefficients(self) -> u64 {
        let shows = |k: &usize| ZIGZAG[*k].0 < self.down && ZIGZAG[*k].1 < self.across;
        (0..64).filter(shows).map(|k| 1 << k).sum()
    }

    pub(super) fn side(self) -> usize {
        self.across.max(self.down)
    }
}

/// The size at which a picture is decoded.
pub(super) struct Scale {
    /// The decoded size, in eighths of the picture's own.
    pub(super) eighths: usize,
    /// For each component.
    pub(super) details: Vec<Detail>,
}

impl Scale {
    /// The smallest scale that resizes well to what `options` ask for, or else `most` eighths.
    pub(super) fn choose(header: &Header<'_>, options: &DecodeOptions, most: usize) -> Self {
        Self::covering(&header.frame, needed_eighths(header, options), most)
    }

    /// The same for a result of `needed` eighths of the picture's size.
    pub(super) fn covering(frame: &Frame, needed: f64, most: usize) -> Self {
        // Block averages alias, so they need the most to spare for the resize to filter out.
        let eighths = [(1, 1.5), (2, 1.2), (3, 1.1), (4, 1.0)]
            .into_iter()
            .find(|&(eighths, spare)| eighths as f64 >= needed * spare)
            .map_or(most, |(eighths, _)| most.min(eighths));
        let samples = |own: usize, unit: usize| {
            // Coarse colour bleeds, unless it is still twice as fine as the result.
            if eighths == 1 && own as f64 / unit as f64 >= needed * 2.0 {
                return 1;
            }
            // Otherwise a subsampled component keeps more detail, so that it needs less stretching.
            let fits = |factor: &usize| unit.is_multiple_of(own * factor) && eighths * factor <= 8;
            eighths * (2..=4).rev().find(fits).unwrap_or(1)
        };
        let details = frame.components.iter().map(|component| Detail {
            across: samples(component.across, frame.unit.0),
            down: samples(component.down, frame.unit.1),
        });
        Self { eighths, details: details.collect() }
    }

    pub(super) fn is_full(&self) -> bool {
        self.eighths == 8
    }

    /// The exact width and height of a picture of `size`, fractions included.
    pub(super) fn extent(&self, size: Size) -> (f64, f64) {
        let side = |length: u32| f64::from(length) * self.eighths as f64 / 8.0;
        (side(size.width), side(size.height))
    }

    /// The pixels that hold a picture of `size`.
    pub(super) fn apply(&self, size: Size) -> Size {
        let (width, height) = self.extent(size);
        Size::new(width.ceil() as u32, height.ceil() as u32)
    }
}

/// The size that `options` ask for, in eighths of the picture's own.
pub(super) fn needed_eighths(header: &Header<'_>, options: &DecodeOptions) -> f64 {
    let own = header.orientation.apply(header.frame.size);
    let wanted = options.scaled_size(own);
    let share = |wanted: u32, own: u32| 8.0 * f64::from(wanted) / f64::from(own);
    share(wanted.width, own.width).max(share(wanted.height, own.height))
}
