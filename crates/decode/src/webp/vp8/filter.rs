//! The loop filter, which smooths the edges between blocks.

use super::plane::Plane;

/// The limits below which a step across an edge is taken for a fault of the coding.
#[derive(Clone, Copy)]
pub(super) struct Strength {
    /// For the step at an edge between blocks. One between macroblocks may be larger by four.
    edge: i16,
    /// For the steps to either side of it.
    interior: i16,
    /// Above this they count as detail, and fewer pixels are changed.
    detail: i16,
}

impl Strength {
    /// `None` at level zero, where nothing is filtered.
    pub(super) fn new(level: i32, sharpness: i32) -> Option<Self> {
        let level = level.clamp(0, 63) as i16;
        let interior = match sharpness as i16 {
            0 => level,
            sharpness => (level >> if sharpness > 4 { 2 } else { 1 }).min(9 - sharpness).max(1),
        };
        let detail = i16::from(level >= 15) + i16::from(level >= 40);
        (level > 0).then_some(Self { edge: 2 * level + interior, interior, detail })
    }
}

/// How one macroblock is filtered.
#[derive(Clone, Copy)]
pub(super) struct Filter {
    pub(super) strength: Strength,
    pub(super) is_simple: bool,
    /// Its blocks can differ only if they were predicted apart or have a residue.
    pub(super) has_inner_edges: bool,
}

/// Sixteen places along an edge, at each of four distances before it and four after.
type Crossing = [[u8; 16]; 8];

impl Filter {
    /// Filters the macroblock in this column and band: its upright edges first, each kind in order.
    #[inline(always)]
    pub(super) fn apply<const N: usize>(self, plane: &mut Plane<N>, column: usize, band: usize) {
        let side = Plane::<N>::SIDE;
        let (left, top) = (column * side, band * side);
        let end = if self.has_inner_edges { side } else { 4 };
        let mut lines: Crossing = [[0; 16]; 8];
        for offset in (if column == 0 { 4 } else { 0 }..end).step_by(4) {
            for y in 0..side {
                let row = &plane.row(top + y)[(left + offset - 4) * N..][..8 * N];
                for (index, &level) in row.iter().enumerate() {
                    lines[index / N][y * N + index % N] = level;
                }
            }
            self.smooth(&mut lines, offset == 0);
            for y in 0..side {
                let row = &mut plane.row_mut(top + y)[(left + offset - 4) * N..][..8 * N];
                for (index, level) in row.iter_mut().enumerate() {
                    *level = lines[index / N][y * N + index % N];
                }
            }
        }
        for offset in (if band == 0 { 4 } else { 0 }..end).step_by(4) {
            for (y, line) in lines.iter_mut().enumerate() {
                *line = *plane.line(column, top + offset - 4 + y);
            }
            self.smooth(&mut lines, offset == 0);
            for (y, line) in lines.iter().enumerate() {
                *plane.line(column, top + offset - 4 + y) = *line;
            }
        }
    }

    /// Every place takes the same steps, with no branch, so that all sixteen go in one vector.
    #[inline(always)]
    fn smooth(self, lines: &mut Crossing, is_outer: bool) {
        let Strength { edge, interior, detail } = self.strength;
        let edge = edge + if is_outer { 4 } else { 0 };
        // The simple filter is the normal one with no limit on the sides, and detail everywhere.
        let (interior, detail) = if self.is_simple { (255, -1) } else { (interior, detail) };
        let signed_byte = |value: i16| value.clamp(-128, 127);
        for at in 0..16 {
            let level = |line: usize| i16::from(lines[line][at]);
            let step = |line: usize| (level(line) - level(line + 1)).abs();
            let near_steps = step(2).max(step(4));
            let all_steps = near_steps.max(step(0).max(step(1))).max(step(5).max(step(6)));
            let across = level(2) - level(5);
            let applies = (2 * step(3) + across.abs() / 2 <= edge) & (all_steps <= interior);
            let has_detail = near_steps > detail;

            let outer_taps = if has_detail | is_outer { signed_byte(across) } else { 0 };
            let jump = signed_byte(outer_taps + 3 * (level(4) - level(3)));
            let jump = if applies { jump } else { 0 };
            // A smooth edge between macroblocks is spread over three pixels a side, and one between
            // blocks over two. Beside detail, only the nearest move.
            let (wide, narrow) = if is_outer & !has_detail { (jump, 0) } else { (0, jump) };
            let share = |parts: i16| (parts * wide + 63) >> 7;
            let (before, after) = ((narrow + 3).min(127) >> 3, (narrow + 4).min(127) >> 3);
            let second = share(18) + if has_detail { 0 } else { (after + 1) >> 1 };
            let changes =
                [share(9), second, share(27) + before, -share(27) - after, -second, -share(9)];
            for (line, change) in lines[1..].iter_mut().zip(changes) {
                line[at] = (i16::from(line[at]) + change).clamp(0, 255) as u8;
            }
        }
    }
}
