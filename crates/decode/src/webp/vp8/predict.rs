//! Builds a macroblock's pixels: a prediction from its neighbours, plus its residue.
//!
//! Prediction uses pixels from before the loop filter, so leaving that out causes no drift.

use super::modes::Mode;
use super::transform::{Block, Content, add_residue};

/// What stands in for the pixels above the picture, and for those to its left.
pub(super) const ABOVE_PICTURE: u8 = 127;
const LEFT_OF_PICTURE: u8 = 129;

/// The columns before a macroblock's first. Only the last of them is used.
const MARGIN: usize = 4;

/// One plane of the macroblock being built, `SIDE` pixels square. The row above it comes first, and
/// the column to its left is in the margin.
pub(super) struct Workspace<const SIDE: usize> {
    rows: [[u8; 32]; 17],
    has_above: bool,
    has_left: bool,
}

impl<const SIDE: usize> Workspace<SIDE> {
    /// For the first macroblock of a row.
    pub(super) fn new(has_above: bool) -> Self {
        let mut rows = [[LEFT_OF_PICTURE; 32]; 17];
        if !has_above {
            rows[0] = [ABOVE_PICTURE; 32];
        }
        Self { rows, has_above, has_left: false }
    }

    /// Moves on to the next macroblock of the row: the last column becomes the one to the left.
    #[inline(always)]
    pub(super) fn advance(&mut self, above: &[u8; SIDE], is_first: bool) {
        for row in &mut self.rows[..=SIDE] {
            row[MARGIN - 1] = row[MARGIN + SIDE - 1];
        }
        self.rows[0][MARGIN..][..SIDE].copy_from_slice(above);
        self.has_left = !is_first;
    }

    #[inline(always)]
    pub(super) fn row(&self, y: usize) -> [u8; SIDE] {
        self.rows[1 + y][MARGIN..][..SIDE].try_into().unwrap_or([0; SIDE])
    }

    /// Predicts all of it in one way, and adds the residue of each block.
    #[inline(always)]
    pub(super) fn build_whole(&mut self, mode: Mode, blocks: &mut [Block], contents: &[Content]) {
        let mean = if mode == Mode::Mean { self.mean() } else { 0 };
        let above = self.rows[0];
        for row in &mut self.rows[1..=SIDE] {
            let left = row[MARGIN - 1];
            let pixels = &mut row[MARGIN..][..SIDE];
            match mode {
                Mode::Mean => pixels.fill(mean),
                Mode::Vertical => pixels.copy_from_slice(&above[MARGIN..][..SIDE]),
                Mode::Horizontal => pixels.fill(left),
                _ => {
                    for (pixel, &top) in pixels.iter_mut().zip(&above[MARGIN..]) {
                        *pixel = true_motion(left, top, above[MARGIN - 1]);
                    }
                }
            }
        }
        for index in (0..SIDE * SIDE / 16).filter(|&index| contents[index] != Content::Nothing) {
            let (x, y) = (index % (SIDE / 4) * 4, index / (SIDE / 4) * 4);
            let mut pixels = [0; 16];
            for (row, line) in self.rows[1 + y..].iter().zip(pixels.as_chunks_mut::<4>().0) {
                line.copy_from_slice(&row[MARGIN + x..][..4]);
            }
            add_residue(&mut blocks[index], contents[index], &mut pixels);
            self.put(x, y, &pixels);
        }
    }

    /// Of the edges that lie inside the picture.
    #[inline(always)]
    fn mean(&self) -> u8 {
        let above: u32 = self.rows[0][MARGIN..][..SIDE].iter().map(|&level| u32::from(level)).sum();
        let left: u32 = self.rows[1..=SIDE].iter().map(|row| u32::from(row[MARGIN - 1])).sum();
        let side = SIDE as u32;
        match (self.has_above, self.has_left) {
            (true, true) => ((above + left + side) / (2 * side)) as u8,
            (true, false) => ((above + side / 2) / side) as u8,
            (false, true) => ((left + side / 2) / side) as u8,
            (false, false) => 128,
        }
    }

    #[inline(always)]
    fn put(&mut self, x: usize, y: usize, pixels: &[u8; 16]) {
        for (row, line) in self.rows[1 + y..][..4].iter_mut().zip(pixels.as_chunks::<4>().0) {
            row[MARGIN + x..][..4].copy_from_slice(line);
        }
    }
}

impl Workspace<16> {
    /// Builds one block after another, each from those before it. All blocks at the right edge take
    /// `above_right`, from the macroblock diagonally above, as the pixels past their own.
    #[inline(always)]
    pub(super) fn build_blocks(
        &mut self,
        modes: &[Mode; 16],
        above_right: [u8; 4],
        blocks: &mut [Block],
        contents: &[Content],
    ) {
        for y in [0, 4, 8, 12] {
            self.rows[y][MARGIN + 16..][..4].copy_from_slice(&above_right);
        }
        for (index, &mode) in modes.iter().enumerate() {
            let (x, y) = (index % 4 * 4, index / 4 * 4);
            let mut edge = [0; 13];
            edge[4..].copy_from_slice(&self.rows[y][MARGIN + x - 1..][..9]);
            for row in 0..4 {
                edge[3 - row] = self.rows[1 + y + row][MARGIN + x - 1];
            }
            let mut pixels = predict_block(mode, edge);
            add_residue(&mut blocks[index], contents[index], &mut pixels);
            self.put(x, y, &pixels);
        }
    }
}

#[inline(always)]
fn true_motion(left: u8, above: u8, corner: u8) -> u8 {
    (i16::from(left) + i16::from(above) - i16::from(corner)).clamp(0, 255) as u8
}

/// `edge` runs up the left side (0 to 3), through the corner (4) and along the top (5 to 12).
#[inline(always)]
fn predict_block(mode: Mode, edge: [u8; 13]) -> [u8; 16] {
    let level = |at: usize| u16::from(edge[at]);
    // The mean of a pixel and the next, and a pixel smoothed with both its neighbours.
    let two = |at: usize| ((level(at) + level(at + 1) + 1) >> 1) as u8;
    let three = |at: usize| {
        ((level(at.saturating_sub(1)) + 2 * level(at) + level((at + 1).min(12)) + 2) >> 2) as u8
    };
    let rows: [[u8; 4]; 4] = match mode {
        Mode::Mean => {
            let sum: u16 = (0..4).map(|at| level(at) + level(5 + at)).sum();
            [[((sum + 4) >> 3) as u8; 4]; 4]
        }
        Mode::TrueMotion => {
            let mut pixels = [0; 16];
            for (index, pixel) in pixels.iter_mut().enumerate() {
                *pixel = true_motion(edge[3 - index / 4], edge[5 + index % 4], edge[4]);
            }
            return pixels;
        }
        Mode::Vertical => [[three(5), three(6), three(7), three(8)]; 4],
        Mode::Horizontal => [[three(3); 4], [three(2); 4], [three(1); 4], [three(0); 4]],
        Mode::DownLeft => [
            [three(6), three(7), three(8), three(9)],
            [three(7), three(8), three(9), three(10)],
            [three(8), three(9), three(10), three(11)],
            [three(9), three(10), three(11), three(12)],
        ],
        Mode::DownRight => [
            [three(4), three(5), three(6), three(7)],
            [three(3), three(4), three(5), three(6)],
            [three(2), three(3), three(4), three(5)],
            [three(1), three(2), three(3), three(4)],
        ],
        Mode::VerticalRight => [
            [two(4), two(5), two(6), two(7)],
            [three(4), three(5), three(6), three(7)],
            [three(3), two(4), two(5), two(6)],
            [three(2), three(4), three(5), three(6)],
        ],
        Mode::VerticalLeft => [
            [two(5), two(6), two(7), two(8)],
            [three(6), three(7), three(8), three(9)],
            [two(6), two(7), two(8), three(10)],
            [three(7), three(8), three(9), three(11)],
        ],
        Mode::HorizontalDown => [
            [two(3), three(4), three(5), three(6)],
            [two(2), three(3), two(3), three(4)],
            [two(1), three(2), two(2), three(3)],
            [two(0), three(1), two(1), three(2)],
        ],
        Mode::HorizontalUp => [
            [two(2), three(2), two(1), three(1)],
            [two(1), three(1), two(0), three(0)],
            [two(0), three(0), edge[0], edge[0]],
            [edge[0]; 4],
        ],
    };
    rows.as_flattened().try_into().unwrap_or_default()
}
