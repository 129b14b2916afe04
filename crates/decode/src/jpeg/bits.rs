//! Reads a scan bit by bit, through a small window from which the byte stuffing is gone.

use std::ops::Range;

use alight_core::Error;
use memchr::memchr;

use super::fault::{corrupt, truncated};
use super::segments::{is_restart, next_marker};

/// A power of two, so that a mask can stand in for bounds checks.
pub(super) const WINDOW: usize = 1 << 14;

/// No block takes more bytes: 64 codes of 16 bits, each with 15 more.
const LONGEST_BLOCK: usize = 248;

/// Reads from the window. Past the end of the data it gives nonsense, which [`Stream`] notices.
pub(super) struct Bits<'w> {
    window: &'w [u8; WINDOW + 8],
    /// In bits.
    position: usize,
    /// The bits from there on, from the top.
    ahead: u64,
}

impl Bits<'_> {
    /// The next bits, from the top. Users leave 16 unread after each refill, so that a table can be
    /// consulted without waiting for the next one.
    #[inline(always)]
    pub(super) fn peek(&self) -> u64 {
        self.ahead
    }

    /// Makes at least 57 bits ready.
    #[inline(always)]
    pub(super) fn refill(&mut self) {
        let word = self.window[self.position / 8 % WINDOW..].first_chunk().copied();
        self.ahead = u64::from_be_bytes(word.unwrap_or_default()) << (self.position % 8);
    }

    #[inline(always)]
    pub(super) fn skip(&mut self, count: usize) {
        self.ahead <<= count;
        self.position += count;
    }

    /// Skips `end - start` bits, and is done one cycle after `end` is known.
    #[inline(always)]
    pub(super) fn skip_between(&mut self, start: usize, end: usize) {
        self.ahead = self.ahead.rotate_right(start as u32).rotate_left(end as u32);
        self.position = self.position.wrapping_sub(start).wrapping_add(end);
    }

    /// Reads bits that are ready, or none.
    #[inline(always)]
    pub(super) fn take(&mut self, count: usize) -> u64 {
        let taken = self.ahead >> 1 >> (63 - count);
        self.skip(count);
        taken
    }
}

/// One scan's data.
pub(super) struct Stream<'a> {
    /// What has yet to enter the window.
    source: &'a [u8],
    window: Box<[u8; WINDOW + 8]>,
    filled: usize,
    /// Whether the window reaches the next marker or the end of the file.
    has_ended: bool,
    /// The bits of the window that have been read.
    position: usize,
    longest_unit: usize,
    /// The units that have been begun, which says how much is missing if the data ends.
    pub(super) units_begun: usize,
}

impl<'a> Stream<'a> {
    pub(super) fn new(source: &'a [u8], blocks_in_unit: usize) -> Self {
        let (window, longest_unit) =
            (Box::new([0; WINDOW + 8]), blocks_in_unit * LONGEST_BLOCK + 8);
        Self {
            source,
            window,
            filled: 0,
            has_ended: false,
            position: 0,
            longest_unit,
            units_begun: 0,
        }
    }

    /// Calls `read` with each of `units`. It gives `None` for a code that its table does not have.
    #[inline(always)]
    pub(super) fn read_units(
        &mut self,
        mut units: Range<usize>,
        mut read: impl FnMut(&mut Bits<'_>, usize) -> Option<()>,
    ) -> Result<(), Error> {
        let count_at_end = self.units_begun + units.len();
        while !units.is_empty() {
            let last_start = self.top_up();
            let mut bits = Bits { window: &self.window, position: self.position, ahead: 0 };
            bits.refill();
            while bits.position <= last_start
                && let Some(unit) = units.next()
            {
                if read(&mut bits, unit).is_none() {
                    self.units_begun = count_at_end - units.len();
                    return Err(self.bad_code(bits.position));
                }
            }
            self.position = bits.position;
            self.units_begun = count_at_end - units.len();
            if self.position > self.filled * 8 {
                return Err(truncated());
            }
        }
        Ok(())
    }

    /// Goes on after the next restart marker.
    pub(super) fn restart(&mut self) -> Result<(), Error> {
        let marker = next_marker(self.source).filter(|(marker, _)| is_restart(*marker));
        self.source = marker.ok_or_else(truncated)?.1;
        (self.filled, self.has_ended, self.position) = (0, false, 0);
        Ok(())
    }

    #[cold]
    fn bad_code(&self, position: usize) -> Error {
        match position + 16 <= self.filled * 8 {
            true => corrupt("its pixel data has an unknown code"),
            false => truncated(),
        }
    }

    /// Makes sure that the window has a whole unit, and gives the last position at which it does.
    fn top_up(&mut self) -> usize {
        let start = self.position / 8;
        if !self.has_ended && start + self.longest_unit >= self.filled {
            self.window.copy_within(start..self.filled, 0);
            (self.filled, self.position) = (self.filled - start, self.position % 8);
            while self.filled < WINDOW && !self.has_ended {
                self.unstuff_run();
            }
        }
        (self.filled - if self.has_ended { 0 } else { self.longest_unit }) * 8
    }

    /// Copies up to and including the next 0xFF, without the zero that follows it.
    fn unstuff_run(&mut self) {
        let room = &self.source[..self.source.len().min(WINDOW - self.filled)];
        let (length, used) = match memchr(0xFF, room) {
            None => (room.len(), room.len()),
            Some(at) if self.source.get(at + 1) == Some(&0) => (at + 1, at + 2),
            Some(at) => (at, at),
        };
        self.window[self.filled..][..length].copy_from_slice(&room[..length]);
        self.filled += length;
        self.source = &self.source[used..];
        self.has_ended = used == 0;
    }
}
