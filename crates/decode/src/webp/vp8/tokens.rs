//! Reads a macroblock's coefficients. Most of a decode's time is spent here.

use super::bits::BoolReader;
use super::header::Segment;
use super::transform::{Block, Content, spread_dcs};

/// Where each coefficient goes in its block.
const ZIGZAG: [u8; 16] = [0, 1, 4, 8, 5, 2, 3, 6, 9, 12, 13, 10, 7, 11, 14, 15];
/// Which probabilities each coefficient has. One more follows the last, so that it needs no test.
const BANDS: [usize; 17] = [0, 1, 2, 3, 6, 4, 5, 6, 6, 6, 6, 6, 6, 6, 6, 7, 0];
/// For each class of large value, the least of them and the probabilities of the digits that follow.
const CLASSES: [(i32, &[u8]); 6] = [
    (5, &[159]),
    (7, &[165, 145]),
    (11, &[173, 148, 140]),
    (19, &[176, 155, 140, 135]),
    (35, &[180, 157, 141, 134, 130]),
    (67, &[254, 254, 243, 230, 196, 177, 153, 140, 133, 130, 129]),
];

/// The kinds of block, in the order of the standard's tables.
#[derive(Clone, Copy)]
enum Kind {
    LumaWithoutDc,
    LumaDcs,
    Chroma,
    Luma,
}

/// The probabilities at the nodes of the tree of tokens. Eleven are used.
type Nodes = [u8; 16];

/// By kind of block, position, and context: whether what came before was 0, 1 or more.
pub(super) struct Probabilities([[[Nodes; 4]; 17]; 4]);

impl Probabilities {
    /// From the standard's order: kind, band, context, node.
    pub(super) fn new(by_band: &[u8; 4 * 8 * 3 * 11]) -> Box<Self> {
        let mut table = Box::new(Self([[[[0; 16]; 4]; 17]; 4]));
        for (positions, bands) in table.0.iter_mut().zip(by_band.chunks(8 * 3 * 11)) {
            for (contexts, band) in positions.iter_mut().zip(BANDS) {
                for (nodes, given) in contexts.iter_mut().zip(bands[band * 33..][..33].chunks(11)) {
                    nodes[..11].copy_from_slice(given);
                }
            }
        }
        table
    }
}

/// Whether each block along one edge of a macroblock had tokens: four of luma, two of each chroma,
/// and the block of DCs.
#[derive(Clone, Copy, Default)]
pub(super) struct Edge([u8; 9]);

const DCS: usize = 8;

impl Edge {
    /// For a macroblock with no tokens. One without a block of DCs passes its neighbour's on.
    pub(super) fn clear(&mut self, has_dc_block: bool) {
        *self = Self([0, 0, 0, 0, 0, 0, 0, 0, if has_dc_block { 0 } else { self.0[DCS] }]);
    }
}

/// A macroblock's 16 blocks of luma, and then 4 of each chroma. A block is all zeros again once it
/// has been added to its pixels.
#[derive(Default)]
pub(super) struct Residue {
    pub(super) blocks: [Block; 24],
    pub(super) contents: [Content; 24],
}

impl Residue {
    /// `above` and `left` are the neighbours' edges, and become this macroblock's own.
    #[inline(always)]
    pub(super) fn read(
        &mut self,
        reader: &mut BoolReader<'_>,
        probabilities: &Probabilities,
        segment: &Segment,
        has_dc_block: bool,
        [above, left]: [&mut Edge; 2],
    ) {
        let mut bits = *reader;
        let mut dcs = Block::default();
        // One loop for all blocks, so that the large body of `read_block` is compiled once.
        for index in if has_dc_block { 0 } else { 1 }..25_usize {
            let (kind, steps, column, row) = match index.checked_sub(1) {
                None => (Kind::LumaDcs, segment.luma_dc_steps, DCS, DCS),
                Some(block @ ..16) => {
                    let kind = if has_dc_block { Kind::LumaWithoutDc } else { Kind::Luma };
                    (kind, segment.luma_steps, block % 4, block / 4)
                }
                Some(block) => {
                    let first = 4 + (block - 16) / 4 * 2;
                    (Kind::Chroma, segment.chroma_steps, first + block % 2, first + block / 2 % 2)
                }
            };
            let block = if index == 0 { &mut dcs } else { &mut self.blocks[index - 1] };
            let first = usize::from(matches!(kind, Kind::LumaWithoutDc));
            let context = usize::from(above.0[column] + left.0[row]);
            let end = read_block(
                &mut bits,
                &probabilities.0[kind as usize],
                context,
                first,
                steps,
                block,
            );
            (above.0[column], left.0[row]) = (u8::from(end > first), u8::from(end > first));
            match index {
                0 if end > 0 => spread_dcs(&dcs, &mut self.blocks),
                0 => {}
                _ => self.contents[index - 1] = Content::of(block, end),
            }
        }
        *reader = bits;
    }
}

/// Reads coefficients from position `first` on, and gives the position after the last that it read.
#[inline(always)]
fn read_block(
    bits: &mut BoolReader<'_>,
    positions: &[[Nodes; 4]; 17],
    context: usize,
    first: usize,
    [dc_step, ac_step]: [i32; 2],
    block: &mut Block,
) -> usize {
    let mut position = first;
    let mut nodes = &positions[position][context % 4];
    loop {
        bits.refill();
        if !bits.decide(nodes[0]) {
            return position;
        }
        // No block ends straight after a zero, so that question is not asked again.
        while !bits.decide(nodes[1]) {
            position += 1;
            if position >= 16 {
                return 16;
            }
            nodes = &positions[position][0];
            bits.refill();
        }
        let next = &positions[position % 16 + 1];
        let magnitude = if bits.decide(nodes[2]) {
            read_above_one(bits, std::mem::replace(&mut nodes, &next[2]))
        } else {
            nodes = &next[1];
            1
        };
        let sign = 1 - 2 * bits.digit(128);
        let step = if position == 0 { dc_step } else { ac_step };
        block[usize::from(ZIGZAG[position % 16] % 16)] = (sign * magnitude * step) as i16;
        position += 1;
        if position >= 16 {
            return 16;
        }
    }
}

/// Leaves the reader with at least one decision ready.
#[inline(always)]
fn read_above_one(bits: &mut BoolReader<'_>, nodes: &Nodes) -> i32 {
    if !bits.decide(nodes[3]) {
        return if bits.decide(nodes[4]) { 3 + bits.digit(nodes[5]) } else { 2 };
    }
    let class = if bits.decide(nodes[6]) {
        let high = bits.digit(nodes[8]);
        2 + 2 * high + bits.digit(nodes[9 + high as usize])
    } else {
        bits.digit(nodes[7])
    };
    let (least, digits) = CLASSES[class as usize];
    let mut extra = 0;
    for &probability in digits {
        bits.refill();
        extra = extra << 1 | bits.digit(probability);
    }
    least + extra
}
