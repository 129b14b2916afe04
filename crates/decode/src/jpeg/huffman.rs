//! Turns bits into symbols.

use alight_core::Error;

use super::bits::Bits;
use super::fault::corrupt;
use super::tables::CodeList;

/// Codes up to this long take one look-up.
const QUICK_BITS: u32 = 11;

/// The `run` of a code that ends its block. It carries any position past the last coefficient.
pub(super) const END_OF_BLOCK: u8 = 64;

/// What the symbols of a table stand for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Alphabet {
    Dc,
    SequentialAc,
    /// Here an end of block also counts the empty blocks that follow.
    FirstAc,
    /// As `FirstAc`, and every new coefficient is one bit, its sign.
    RefiningAc,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Code {
    /// The bits of the code and of the number after it. Zero stands for no code.
    pub(super) total: u8,
    /// The zero coefficients that come first, or [`END_OF_BLOCK`].
    pub(super) run: u8,
    /// The largest that the number can be.
    pub(super) largest: u16,
}

impl Code {
    fn new(length: u8, symbol: u8, alphabet: Alphabet) -> Self {
        let (run, size) = match (alphabet, symbol >> 4, symbol & 15) {
            (Alphabet::Dc, _, size) => (0, size),
            (_, 15, 0) => (15, 0),
            (Alphabet::SequentialAc, _, 0) => (END_OF_BLOCK, 0),
            (_, size, 0) => (END_OF_BLOCK, size),
            (Alphabet::RefiningAc, run, _) => (run, 1),
            (_, run, size) => (run, size),
        };
        Self { total: length + size, run, largest: (1 << size) - 1 }
    }
}

/// A code as it was read, with the number after it.
#[derive(Clone, Copy)]
pub(super) struct Symbol {
    pub(super) run: u8,
    /// The largest that `number` could be.
    largest: u32,
    number: u32,
}

impl Symbol {
    /// The coefficient: numbers in the lower half stand for negative ones.
    #[inline(always)]
    pub(super) fn value(self) -> i16 {
        let is_negative = self.number <= self.largest >> 1;
        self.number.wrapping_sub(self.largest * u32::from(is_negative)) as i16
    }

    #[inline(always)]
    pub(super) fn has_value(self) -> bool {
        self.largest != 0
    }

    /// How many blocks end here, this one included.
    #[inline(always)]
    pub(super) fn ended_blocks(self) -> u32 {
        self.largest + 1 + self.number
    }
}

pub(super) struct Huffman {
    quick: [Code; 1 << QUICK_BITS],
    /// The longer codes in order, each after the first 16-bit pattern that is beyond it.
    long: Vec<(u32, Code)>,
}

impl Huffman {
    pub(super) fn new(list: Option<&CodeList<'_>>, alphabet: Alphabet) -> Result<Self, Error> {
        let (counts, symbols) =
            list.ok_or_else(|| corrupt("a Huffman table is missing"))?.split_at(16);
        let lengths =
            (1..=16).zip(counts).flat_map(|(length, &n)| std::iter::repeat_n(length, n.into()));
        let mut table = Self { quick: [Code::default(); 1 << QUICK_BITS], long: Vec::new() };
        let mut start = 0;
        for (length, &symbol) in lengths.zip(symbols) {
            let (code, end) = (Code::new(length, symbol, alphabet), start + (1 << (16 - length)));
            if end > 1 << 16 {
                return Err(corrupt("a Huffman table has too many codes"));
            }
            let index = |pattern: u32| pattern as usize >> (16 - QUICK_BITS);
            match u32::from(length) <= QUICK_BITS {
                true => table.quick[index(start)..index(end)].fill(code),
                false => table.long.push((end, code)),
            }
            start = end;
        }
        Ok(table)
    }

    /// The code at the top of `bits`.
    #[inline(always)]
    pub(super) fn find(&self, bits: u64) -> Option<&Code> {
        let code = &self.quick[(bits >> (64 - QUICK_BITS)) as usize];
        if code.total != 0 { Some(code) } else { self.find_long((bits >> 48) as u32) }
    }

    /// Refills, then reads at most 31 bits.
    #[inline(always)]
    pub(super) fn read(&self, bits: &mut Bits<'_>) -> Option<Symbol> {
        let code = self.find(bits.peek())?;
        bits.refill();
        let largest = u32::from(code.largest);
        let number = (bits.peek() >> (64 - code.total)) as u32 & largest;
        bits.skip(code.total.into());
        Some(Symbol { run: code.run, largest, number })
    }

    #[cold]
    #[inline(always)]
    fn find_long(&self, pattern: u32) -> Option<&Code> {
        self.long.iter().find(|(end, _)| *end > pattern).map(|(_, code)| code)
    }
}
