//! From a block's coefficients to what is added to its predicted pixels.

use crate::pixels::high_product;

/// Sixteen coefficients, row after row.
pub(super) type Block = [i16; 16];

/// How much of a block is not zero, which decides how it is transformed.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Content {
    #[default]
    Nothing,
    OnlyDc,
    Detail,
}

impl Content {
    /// `end` is the position after the block's last token.
    #[inline(always)]
    pub(super) fn of(block: &Block, end: usize) -> Self {
        match (end, block[0]) {
            (2.., _) => Self::Detail,
            (_, 0) => Self::Nothing,
            _ => Self::OnlyDc,
        }
    }
}

/// The inverse Walsh-Hadamard transform, whose results are the DCs of the first sixteen `blocks`.
pub(super) fn spread_dcs(dcs: &Block, blocks: &mut [Block; 24]) {
    let butterfly =
        |[a, b, c, d]: [i32; 4]| [a + b + c + d, a + b - c - d, a - b - c + d, a - b + c - d];
    let columns = [0, 1, 2, 3].map(|x| butterfly([0, 4, 8, 12].map(|row| dcs[row + x].into())));
    for (y, row) in blocks.as_chunks_mut::<4>().0[..4].iter_mut().enumerate() {
        for (block, sum) in row.iter_mut().zip(butterfly(columns.map(|column| column[y]))) {
            block[0] = ((sum + 3) >> 3) as i16;
        }
    }
}

/// Adds the inverse DCT of `block` to `pixels`, and leaves the block all zeros.
#[inline(always)]
pub(super) fn add_residue(block: &mut Block, content: Content, pixels: &mut [u8; 16]) {
    let eighths = match content {
        Content::Nothing => return,
        Content::OnlyDc => [block[0]; 16],
        Content::Detail => transposed(transform_columns(transposed(transform_columns(*block)))),
    };
    *block = [0; 16];
    for (pixel, eighths) in pixels.iter_mut().zip(eighths) {
        *pixel = (i16::from(*pixel) + (eighths.wrapping_add(4) >> 3)).clamp(0, 255) as u8;
    }
}

/// Only a damaged file has sums that wrap.
#[inline(always)]
fn transform_columns(block: Block) -> Block {
    // These multiply by the cosine and the sine of an eighth of a half turn, times the root of two.
    let cosine = |value: i16| value.wrapping_add(high_product(value, 20_091));
    let sine = |value: i16| value.wrapping_add(high_product(value, -30_068));
    let mut result = [0; 16];
    for x in 0..4 {
        let (a, b, c, d) = (block[x], block[4 + x], block[8 + x], block[12 + x]);
        let (outer, inner) = (a.wrapping_add(c), a.wrapping_sub(c));
        let outer_slope = cosine(b).wrapping_add(sine(d));
        let inner_slope = sine(b).wrapping_sub(cosine(d));
        result[x] = outer.wrapping_add(outer_slope);
        result[4 + x] = inner.wrapping_add(inner_slope);
        result[8 + x] = inner.wrapping_sub(inner_slope);
        result[12 + x] = outer.wrapping_sub(outer_slope);
    }
    result
}

#[inline(always)]
fn transposed(block: Block) -> Block {
    let mut result = [0; 16];
    for (index, value) in result.iter_mut().enumerate() {
        *value = block[index % 4 * 4 + index / 4];
    }
    result
}
