//! One block's share of a progressive AC scan.
//!
//! With `SHOWN` false, only the mask of nonzero coefficients is kept up.

use super::bits::Bits;
use super::coefficients::Values;
use super::huffman::{END_OF_BLOCK, Huffman};
use super::scan::Scan;

/// The positions of a byte's set bits, one to a byte from the lowest.
static POSITIONS: [u64; 256] = {
    let mut table = [0; 256];
    let mut byte = 1;
    while byte < 256 {
        table[byte] = table[byte & (byte - 1)] << 8 | byte.trailing_zeros() as u64;
        byte += 1;
    }
    table
};

/// The bits that can follow a refining code, of at most 17, without another refill.
const READY: usize = 24;

#[derive(Clone, Copy)]
pub(super) struct AcBand {
    first: usize,
    last: usize,
    carried: u64,
    shown: u64,
    /// The worth of the scan's lowest bit.
    weight: i16,
}

impl AcBand {
    pub(super) fn new(scan: &Scan<'_>, shown: u64) -> Self {
        let (carried, weight) = (scan.coefficients(), 1 << scan.low_bit);
        Self { first: scan.first, last: scan.last, carried, shown, weight }
    }

    /// Reads the high bits of coefficients.
    #[inline(always)]
    pub(super) fn begin<const SHOWN: bool>(
        self,
        bits: &mut Bits<'_>,
        codes: &Huffman,
        ended_blocks: &mut u32,
        nonzero: &mut u64,
        values: &mut Values,
    ) -> Option<()> {
        if *ended_blocks > 0 {
            *ended_blocks -= 1;
            return Some(());
        }
        let (mut k, mut found) = (self.first, 0);
        while k <= self.last {
            let symbol = codes.read(bits)?;
            if symbol.run == END_OF_BLOCK {
                *ended_blocks = symbol.ended_blocks() - 1;
                break;
            }
            k += usize::from(symbol.run);
            found |= u64::from(symbol.has_value()) << (k % 64);
            if SHOWN {
                values[k % 64] = symbol.value().wrapping_mul(self.weight);
            }
            k += 1;
        }
        *nonzero |= found;
        Some(())
    }

    /// Reads one more bit. Runs count only the coefficients that are still zero, and each of the
    /// others that a run passes has a correction bit after the code.
    #[inline(always)]
    pub(super) fn refine<const SHOWN: bool>(
        self,
        bits: &mut Bits<'_>,
        codes: &Huffman,
        ended_blocks: &mut u32,
        nonzero: &mut u64,
        values: &mut Values,
        zeros: &mut [u8; 72],
    ) -> Option<()> {
        let earlier = *nonzero & self.carried;
        let (mut next, mut corrections, mut left) = (self.first, 0, earlier);
        if *ended_blocks == 0 {
            let (mut zeros, mut found) = (list_positions(!earlier & self.carried, zeros), 0);
            while next <= self.last {
                let symbol = codes.read(bits)?;
                let run = usize::from(symbol.run);
                let Some(&k) = zeros.get(run) else {
                    *ended_blocks =
                        if symbol.run == END_OF_BLOCK { symbol.ended_blocks() } else { 0 };
                    break;
                };
                let k = usize::from(k);
                if SHOWN || k > next + run + READY {
                    gather(bits, k - (next + run), &mut corrections);
                } else {
                    bits.skip_between(next + run, k);
                }
                (next, zeros) = (k + 1, &zeros[run + 1..]);
                found |= u64::from(symbol.has_value()) << (k % 64);
                if SHOWN {
                    values[k % 64] = symbol.value().wrapping_mul(self.weight);
                }
            }
            *nonzero |= found;
            left = earlier >> 1 >> (next - 1);
        }
        *ended_blocks = ended_blocks.saturating_sub(1);
        bits.refill();
        gather(bits, left.count_ones() as usize, &mut corrections);
        if SHOWN {
            self.correct(earlier, corrections, values);
        }
        Some(())
    }

    #[inline(always)]
    fn correct(self, earlier: u64, corrections: u64, values: &mut Values) {
        let mut corrections = corrections.rotate_right(earlier.count_ones());
        let mut left = earlier & u64::MAX >> self.shown.leading_zeros();
        while left != 0 {
            let value = &mut values[left.trailing_zeros() as usize];
            let growth = (corrections >> 63) as i16 * self.weight;
            *value = value.wrapping_add(growth * (*value >> 15 | 1));
            (left, corrections) = (left & (left - 1), corrections << 1);
        }
    }
}

/// Lists the positions of the set bits.
#[inline(always)]
fn list_positions(mask: u64, list: &mut [u8; 72]) -> &[u8] {
    let mut count = 0;
    for (index, byte) in (0..).zip(mask.to_le_bytes()) {
        let found = POSITIONS[usize::from(byte)] + index * 0x0808_0808_0808_0808;
        list[count..][..8].copy_from_slice(&found.to_le_bytes());
        count += byte.count_ones() as usize;
    }
    &list[..count]
}

/// Shifts `count` more bits into `gathered`.
#[inline(always)]
fn gather(bits: &mut Bits<'_>, mut count: usize, gathered: &mut u64) {
    while count > READY {
        *gathered = *gathered << READY | bits.take(READY);
        bits.refill();
        count -= READY;
    }
    *gathered = *gathered << count | bits.take(count);
}
