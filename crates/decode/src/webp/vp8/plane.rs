//! The last two bands of a picture's luma or chroma.

/// A band is one row of macroblocks, each of which is 16 bytes wide: of luma if `N` is 1, and of
/// chroma with U and V in pairs if it is 2.
pub(crate) struct Plane<const N: usize> {
    samples: Vec<u8>,
    stride: usize,
}

impl<const N: usize> Plane<N> {
    /// The pixels along a macroblock's side.
    pub(super) const SIDE: usize = 16 / N;

    pub(super) fn new(macroblocks: usize) -> Self {
        Self { samples: vec![0; macroblocks * 16 * 2 * Self::SIDE], stride: macroblocks * 16 }
    }

    /// Row `y` of the picture, padded to whole macroblocks. It must be in one of the last two bands.
    #[inline(always)]
    pub(crate) fn row(&self, y: usize) -> &[u8] {
        &self.samples[y % (2 * Self::SIDE) * self.stride..][..self.stride]
    }

    #[inline(always)]
    pub(super) fn row_mut(&mut self, y: usize) -> &mut [u8] {
        &mut self.samples[y % (2 * Self::SIDE) * self.stride..][..self.stride]
    }

    /// The part of row `y` that belongs to the macroblocks of one column.
    #[inline(always)]
    pub(super) fn line(&mut self, column: usize, y: usize) -> &mut [u8; 16] {
        &mut self.row_mut(y).as_chunks_mut().0[column]
    }
}
