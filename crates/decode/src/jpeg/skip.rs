//! Passes over the coefficients that a small picture cannot show, several at a time.

use super::bits::Bits;
use super::huffman::{END_OF_BLOCK, Huffman};

const LOOKAHEAD: u32 = 12;

/// Added to `Leap::coefficients` if the last code ends the block.
const ENDS: u8 = 128;

/// All the codes that lie within the next [`LOOKAHEAD`] bits.
#[derive(Clone, Copy)]
#[repr(align(2))]
struct Leap {
    bits: u8,
    /// 64, which no block has room for, if the first code is too long.
    coefficients: u8,
}

pub(super) struct SkipTable(Box<[Leap; 1 << LOOKAHEAD]>);

impl SkipTable {
    pub(super) fn new(codes: &Huffman) -> Self {
        Self(Box::new(std::array::from_fn(|pattern| {
            let (mut bits, mut coefficients) = (0, 0);
            while let Some(code) = codes.find((pattern as u64) << (64 - LOOKAHEAD) << bits)
                && u32::from(bits + code.total) - code.largest.count_ones() <= LOOKAHEAD
                && coefficients < 48
            {
                bits += code.total;
                coefficients += if code.run == END_OF_BLOCK { ENDS } else { code.run + 1 };
            }
            Leap { bits, coefficients: if bits == 0 { 64 } else { coefficients } }
        })))
    }

    /// Reads on from coefficient `k` to the end of the block.
    #[inline(always)]
    pub(super) fn finish_block(
        &self,
        codes: &Huffman,
        bits: &mut Bits<'_>,
        mut k: usize,
    ) -> Option<()> {
        while k < 64 {
            let leap = loop {
                let leap = self.0[(bits.peek() >> (64 - LOOKAHEAD)) as usize];
                bits.refill();
                if k + usize::from(leap.coefficients) >= 64 {
                    break leap;
                }
                bits.skip(leap.bits.into());
                k += usize::from(leap.coefficients);
            };
            if k + usize::from(leap.coefficients ^ ENDS) < 64 {
                bits.skip(leap.bits.into());
                break;
            }
            // A full block has no end code, so the leap may hold bits of the next one.
            k += usize::from(codes.read(bits)?.run) + 1;
        }
        Some(())
    }
}
