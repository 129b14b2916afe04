//! VP8's arithmetic decoder, which reads one decision at a time, each with its own probability.

use std::hint::select_unpredictable;

/// Reads one partition. Past its end it reads zeros, which [`has_overrun`](Self::has_overrun) tells.
///
/// It is `Copy` so that a loop can keep it in registers.
#[derive(Clone, Copy)]
pub(super) struct BoolReader<'a> {
    data: &'a [u8],
    /// The next byte that is not yet counted in `ready`.
    position: usize,
    /// The number being decoded, from the top. Only its top byte ever changes, so a refill may add
    /// bits that are there already.
    value: u64,
    ready: u32,
    /// From 128 to 255.
    range: u32,
}

impl<'a> BoolReader<'a> {
    pub(super) fn new(data: &'a [u8]) -> Self {
        Self { data, position: 0, value: 0, ready: 0, range: 255 }
    }

    /// Makes enough bits ready for seven calls of [`decide`](Self::decide).
    #[inline(always)]
    pub(super) fn refill(&mut self) {
        let word = match self.data.get(self.position..self.position + 8) {
            Some(bytes) => bytes.try_into().unwrap_or_default(),
            None => last_word(self.data, self.position),
        };
        self.value |= u64::from_be_bytes(word) >> self.ready;
        self.position += (63 - self.ready as usize) / 8;
        self.ready |= 56;
    }

    /// One decision, from bits that are ready. `probability` is that of `false`, in 256ths.
    #[inline(always)]
    pub(super) fn decide(&mut self, probability: u8) -> bool {
        let split = 1 + (((self.range - 1) * u32::from(probability)) >> 8);
        let threshold = u64::from(split) << 56;
        let answer = self.value >= threshold;
        // With no branch of its own, so that the state is ready when the caller's is mispredicted.
        self.value -= select_unpredictable(answer, threshold, 0);
        self.normalise(select_unpredictable(answer, self.range - split, split));
        answer
    }

    /// A decision as 0 or 1, for one that only goes into a number.
    #[inline(always)]
    pub(super) fn digit(&mut self, probability: u8) -> i32 {
        self.decide(probability).into()
    }

    #[inline(always)]
    fn normalise(&mut self, range: u32) {
        let shift = range.leading_zeros() - 24;
        self.range = range << shift;
        self.value <<= shift;
        self.ready -= shift;
    }

    /// Refills, then decides.
    #[inline(always)]
    pub(super) fn read(&mut self, probability: u8) -> bool {
        self.refill();
        self.decide(probability)
    }

    pub(super) fn flag(&mut self) -> bool {
        self.read(128)
    }

    /// A number of so many bits, the highest first.
    pub(super) fn number(&mut self, bits: u32) -> i32 {
        (0..bits).fold(0, |number, _| number << 1 | i32::from(self.flag()))
    }

    /// A flag, and if that is set, a number and its sign.
    pub(super) fn optional_signed(&mut self, bits: u32) -> i32 {
        if !self.flag() {
            return 0;
        }
        let magnitude = self.number(bits);
        if self.flag() { -magnitude } else { magnitude }
    }

    /// Whether it has used bits that the partition does not have.
    pub(super) fn has_overrun(&self) -> bool {
        self.position * 8 - self.ready as usize > self.data.len() * 8
    }
}

#[cold]
fn last_word(data: &[u8], position: usize) -> [u8; 8] {
    std::array::from_fn(|index| data.get(position + index).copied().unwrap_or(0))
}
