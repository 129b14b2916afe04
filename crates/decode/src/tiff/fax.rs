//! CCITT fax coding (ITU-T T.4 and T.6), with the code tables of the `fax` crate. Its own decoders
//! do not read two-dimensional Group 3.

use alight_core::{DecodeRequest, Error};
use fax::BitReader;
use fax::maps::{Mode, black, mode, white};

use super::NAME;
use super::directory::Tag;
use super::page::Page;
use crate::fault::{corrupt, truncated};

/// How rows are framed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Coding {
    /// Runs, with each row starting at a byte.
    ByteAligned,
    /// Each row follows an end-of-line code, and may be coded against the row above.
    Group3,
    /// Every row is coded against the row above.
    Group4,
}

/// Sets the bits of the black pixels in `rows`.
pub(super) fn decode(
    page: &Page<'_>,
    coding: Coding,
    data: &[u8],
    rows: &mut [u8],
    request: &DecodeRequest,
) -> Result<(), Error> {
    if (page.bits, page.samples) != (1, 1) {
        return Err(corrupt(NAME, "it is compressed as a fax, but is not black and white"));
    }
    let has_mode_bits = page.directory.number(Tag::T4Options)?.unwrap_or(0) & 1 == 1;
    let width = page.chunk_size.width as usize;
    let mut bits = Bits { data, position: 0 };
    // The columns at which the colour changes, starting from white.
    let mut above = Vec::new();
    let mut changes = Vec::new();
    for row in rows.chunks_exact_mut(page.stride()) {
        request.check_cancelled()?;
        let is_relative = match coding {
            Coding::ByteAligned => {
                bits.position = bits.position.next_multiple_of(8);
                false
            }
            Coding::Group3 => {
                bits.skip_end_of_line();
                has_mode_bits && !bits.take_bit()
            }
            Coding::Group4 => true,
        };
        changes.clear();
        let read = match is_relative {
            true => read_relative(&mut bits, &above, width, &mut changes),
            false => read_runs(&mut bits, width, &mut changes),
        };
        if bits.position + if read.is_none() { 24 } else { 0 } > data.len() * 8 {
            return Err(truncated(NAME));
        }
        read.ok_or_else(|| corrupt(NAME, "its fax data has an unknown code"))?;
        for run in changes.chunks(2) {
            let end = run.get(1).map_or(width, |&end| end.min(width));
            (run[0]..end).for_each(|x| row[x / 8] |= 0x80 >> (x % 8));
        }
        std::mem::swap(&mut above, &mut changes);
    }
    Ok(())
}

fn read_runs(bits: &mut Bits<'_>, width: usize, changes: &mut Vec<usize>) -> Option<()> {
    let mut x = 0;
    while x < width {
        x += read_run(bits, changes.len())?;
        change_at(x, changes);
    }
    Some(())
}

fn read_relative(
    bits: &mut Bits<'_>,
    above: &[usize],
    width: usize,
    changes: &mut Vec<usize>,
) -> Option<()> {
    // `None` is just before the first pixel.
    let mut done: Option<usize> = None;
    while done < Some(width) {
        // The next change above to the colour that is not the current one, and the change after it.
        let next = above.partition_point(|&x| Some(x) <= done);
        let next = next + (next + changes.len()) % 2;
        let [first, second] =
            [next, next + 1].map(|at| above.get(at).map_or(width, |&x| x.min(width)));
        let mut x = done.unwrap_or(0);
        match mode::decode(bits)? {
            Mode::Pass => x = second,
            Mode::Vertical(offset) => {
                x = first.checked_add_signed(offset.into()).filter(|&new| new >= x)?;
                change_at(x, changes);
            }
            Mode::Horizontal => {
                for _ in 0..2 {
                    x += read_run(bits, changes.len())?;
                    change_at(x, changes);
                }
            }
            Mode::Extension | Mode::EOF => return None,
        }
        done = Some(x);
    }
    Some(())
}

/// Two changes in one column cancel out.
fn change_at(x: usize, changes: &mut Vec<usize>) {
    if changes.pop_if(|last| *last == x).is_none() {
        changes.push(x);
    }
}

/// The length of the run that follows `changes` changes. Codes from 64 up are followed by another.
fn read_run(bits: &mut Bits<'_>, changes: usize) -> Option<usize> {
    let mut length = 0_u32;
    loop {
        let part =
            if changes.is_multiple_of(2) { white::decode(bits) } else { black::decode(bits) }?;
        length = length.checked_add(part.into())?;
        if part < 64 {
            return Some(length as usize);
        }
    }
}

/// Past the end it gives zeros, which are no code, so that the last code can be looked up.
struct Bits<'a> {
    data: &'a [u8],
    position: usize,
}

impl Bits<'_> {
    fn take_bit(&mut self) -> bool {
        let bit = self.peek(1) == Some(1);
        self.position += 1;
        bit
    }

    /// Eleven or more zeros and a one.
    fn skip_end_of_line(&mut self) {
        if self.peek(11) == Some(0) {
            while self.position < self.data.len() * 8 && !self.take_bit() {}
        }
    }
}

impl BitReader for Bits<'_> {
    type Error = std::convert::Infallible;

    fn peek(&self, count: u8) -> Option<u16> {
        let bytes =
            [0, 1, 2, 3].map(|at| self.data.get(self.position / 8 + at).copied().unwrap_or(0));
        Some((u32::from_be_bytes(bytes) << (self.position % 8) >> 1 >> (31 - count)) as u16)
    }

    fn consume(&mut self, count: u8) -> Result<(), Self::Error> {
        self.position += usize::from(count);
        Ok(())
    }

    fn bits_to_byte_boundary(&self) -> u8 {
        (self.position.wrapping_neg() % 8) as u8
    }
}
