//! HEVC's sequence parameter set (ITU-T H.265, 7.3.2.2), read as far as its colour description,
//! which neither codec reports.

use alight_core::Size;

use super::colour::Signal;
use crate::colour::ColourCodes;

/// How many chroma samples there are for each luma sample.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Chroma {
    None,
    Quarter,
    Half,
    Full,
}

/// What must be known before a picture is decoded, and to give its samples a meaning.
pub(super) struct Sps {
    /// As coded, with any padding.
    pub(super) size: Size,
    pub(super) chroma: Chroma,
    pub(super) depth: u8,
    pub(super) signal: Signal,
}

impl Sps {
    pub(super) fn parse(unit: &[u8]) -> Option<Self> {
        let payload = rust_h265::parse_nal(unit)?.rbsp;
        let mut bits = Bits { bytes: &payload, position: 4 };
        let sub_layers = bits.take(3)?;
        bits.skip(1);
        bits.skip_profiles(sub_layers)?;
        bits.skip_codes(1)?;
        let chroma = *[Chroma::None, Chroma::Quarter, Chroma::Half, Chroma::Full]
            .get(bits.code()? as usize)?;
        bits.skip((chroma == Chroma::Full).into());
        let size = Size::new(bits.code()?, bits.code()?);
        if bits.flag()? {
            // The conformance window.
            bits.skip_codes(4)?;
        }
        let extra_depth = bits.code().filter(|&extra| extra <= 4)?;
        bits.code().filter(|&extra| extra == extra_depth || chroma == Chroma::None)?;
        let order_bits = bits.code().filter(|&extra| extra <= 12)? + 4;
        let buffer_sizes = if bits.flag()? { sub_layers + 1 } else { 1 };
        // Three numbers for each, then the sizes and depths of blocks.
        bits.skip_codes(3 * buffer_sizes + 6)?;
        bits.skip_coding_tools()?;
        bits.skip_reference_sets(order_bits)?;
        bits.skip(2);
        Some(Self { size, chroma, depth: extra_depth as u8 + 8, signal: bits.video_usability()? })
    }
}

/// Reads from the highest bit of each byte.
struct Bits<'a> {
    bytes: &'a [u8],
    position: usize,
}

impl Bits<'_> {
    fn flag(&mut self) -> Option<bool> {
        let bit = self.bytes.get(self.position / 8)? << (self.position % 8) & 0x80;
        self.position += 1;
        Some(bit != 0)
    }

    fn take(&mut self, count: u32) -> Option<u32> {
        (0..count).try_fold(0, |high, _| Some(high << 1 | u32::from(self.flag()?)))
    }

    fn skip(&mut self, count: u32) {
        self.position += count as usize;
    }

    /// An exponential Golomb code.
    fn code(&mut self) -> Option<u32> {
        let zeros = (0..32).find(|_| self.flag() == Some(true))?;
        Some((1 << zeros) - 1 + self.take(zeros)?)
    }

    fn skip_codes(&mut self, count: u32) -> Option<()> {
        (0..count).try_for_each(|_| self.code().map(drop))
    }

    fn skip_profiles(&mut self, sub_layers: u32) -> Option<()> {
        const PROFILE_BITS: u32 = 88;
        const LEVEL_BITS: u32 = 8;
        self.skip(PROFILE_BITS + LEVEL_BITS);
        let mut later = if sub_layers > 0 { 2 * (8 - sub_layers) } else { 0 };
        for _ in 0..sub_layers {
            later += self.take(1)? * PROFILE_BITS + self.take(1)? * LEVEL_BITS;
        }
        self.skip(later);
        Some(())
    }

    /// Scaling lists, two flags and raw samples.
    fn skip_coding_tools(&mut self) -> Option<()> {
        if self.flag()? && self.flag()? {
            // For each size of block, how many lists there are and how many numbers each has.
            for (lists, numbers) in [(6, 16), (6, 64), (6, 65), (2, 65)] {
                for _ in 0..lists {
                    let is_spelled_out = self.flag()?;
                    self.skip_codes(if is_spelled_out { numbers } else { 1 })?;
                }
            }
        }
        self.skip(2);
        if self.flag()? {
            self.skip(8);
            self.skip_codes(2)?;
            self.skip(1);
        }
        Some(())
    }

    fn skip_reference_sets(&mut self, order_bits: u32) -> Option<()> {
        let mut pictures = 0;
        for index in 0..self.code()? {
            if index > 0 && self.flag()? {
                // It is predicted from the set before it.
                self.skip(1);
                self.skip_codes(1)?;
                let mut kept = || Some(u32::from(self.flag()? || self.flag()?));
                pictures = (0..=pictures).map(|_| kept()).sum::<Option<u32>>()?;
                continue;
            }
            pictures = self.code()?.checked_add(self.code()?)?;
            for _ in 0..pictures {
                self.skip_codes(1)?;
                self.skip(1);
            }
        }
        if self.flag()? {
            let long_term = self.code().filter(|&count| count <= 32)?;
            self.skip(long_term * (order_bits + 1));
        }
        Some(())
    }

    fn video_usability(&mut self) -> Option<Signal> {
        const FREE_ASPECT_RATIO: u32 = 255;
        let codes = ColourCodes { primaries: 2, transfer: 2 };
        let mut signal = Signal { codes, matrix: 2, is_full_range: false };
        if !self.flag()? {
            return Some(signal);
        }
        if self.flag()? && self.take(8)? == FREE_ASPECT_RATIO {
            self.skip(32);
        }
        if self.flag()? {
            // Overscan.
            self.skip(1);
        }
        if self.flag()? {
            self.skip(3);
            signal.is_full_range = self.flag()?;
            if self.flag()? {
                let [_, primaries, transfer, matrix] = self.take(24)?.to_be_bytes();
                signal.codes = ColourCodes { primaries, transfer };
                signal.matrix = matrix;
            }
        }
        Some(signal)
    }
}
