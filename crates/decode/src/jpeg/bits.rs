//! Reads a scan bit by bit, through a small window from which the byte stuffing is gone.

use alight_core::Error;
use memchr::memchr;

use super::fault::{corrupt, truncated};
use super::segments::{is_restart, next_marker};

/// A power of two, so that a mask can stand in for bounds checks.
pub(super) const WINDOW: usize = 1 << 14;

/// No block takes more bytes: 64 codes of 16 bits, each with 15 more.
const LONGEST_BLOCK: usize = 248;

#[derive(Clone, Copy, Default)]
struct Cursor {
    /// The next bits, from the top.
    ahead: u64,
    /// How many of them count as read from the window.
    count: u32,
    /// The window's first byte after those.
    next: usize,
}

/// The reader inside one unit. Past the end of the data it gives nonsense, which [`Stream`] notices.
pub(super) struct Bits<'w> {
    window: &'w [u8; WINDOW + 8],
    cursor: Cursor,
}

impl Bits<'_> {
    /// The next bits, from the top. Users leave 16 unread after each refill, so that a table can be
    /// consulted without waiting for the next one.
    #[inline(always)]
    pub(super) fn peek(&self) -> u64 {
        self.cursor.ahead
    }

    /// Makes at least 56 bits ready.
    #[inline(always)]
    pub(super) fn refill(&mut self) {
        let Cursor { ahead, count, next } = &mut self.cursor;
        let word = self.window[*next % WINDOW..].first_chunk().copied().unwrap_or_default();
        *ahead |= u64::from_be_bytes(word) >> *count;
        *next += (*count as usize ^ 63) >> 3;
        *count |= 56;
    }

    #[inline(always)]
    pub(super) fn skip(&mut self, count: u32) {
        self.cursor.ahead <<= count;
        self.cursor.count -= count;
    }

    /// Reads bits that are ready, or none.
    #[inline(always)]
    pub(super) fn take(&mut self, count: u32) -> u64 {
        let taken = self.cursor.ahead >> 1 >> (63 - count);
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
    /// The position from which a unit may no longer be wholly in the window.
    low_water: usize,
    longest_unit: usize,
    cursor: Cursor,
}

impl<'a> Stream<'a> {
    pub(super) fn new(source: &'a [u8], blocks_in_unit: usize) -> Self {
        Self {
            source,
            window: Box::new([0; WINDOW + 8]),
            filled: 0,
            has_ended: false,
            low_water: 0,
            longest_unit: blocks_in_unit * LONGEST_BLOCK + 16,
            cursor: Cursor::default(),
        }
    }

    /// Reads one unit. `read` gives `None` for a code that its table does not have.
    #[inline(always)]
    pub(super) fn unit(
        &mut self,
        read: impl FnOnce(&mut Bits<'_>) -> Option<()>,
    ) -> Result<(), Error> {
        if self.cursor.next >= self.low_water {
            self.top_up()?;
        }
        let mut bits = Bits { window: &self.window, cursor: self.cursor };
        let outcome = read(&mut bits);
        self.cursor = bits.cursor;
        outcome.ok_or_else(|| self.bad_code())
    }

    /// Goes on after the next restart marker.
    pub(super) fn restart(&mut self) -> Result<(), Error> {
        self.check_within_data()?;
        let marker = next_marker(self.source).filter(|(marker, _)| is_restart(*marker));
        self.source = marker.ok_or_else(truncated)?.1;
        (self.filled, self.has_ended, self.low_water) = (0, false, 0);
        self.cursor = Cursor::default();
        Ok(())
    }

    /// Fails if more bits were read than there are.
    pub(super) fn check_within_data(&self) -> Result<(), Error> {
        if self.has_left(0) { Ok(()) } else { Err(truncated()) }
    }

    fn has_left(&self, bits: usize) -> bool {
        self.cursor.next * 8 + bits <= self.filled * 8 + self.cursor.count as usize
    }

    #[cold]
    fn bad_code(&self) -> Error {
        if self.has_left(16) { corrupt("its pixel data has an unknown code") } else { truncated() }
    }

    #[cold]
    fn top_up(&mut self) -> Result<(), Error> {
        if self.has_ended {
            return self.check_within_data();
        }
        self.window.copy_within(self.cursor.next..self.filled, 0);
        self.filled -= std::mem::take(&mut self.cursor.next);
        while self.filled < WINDOW && !self.has_ended {
            self.unstuff_run();
        }
        self.low_water = self.filled - if self.has_ended { 0 } else { self.longest_unit };
        let mut bits = Bits { window: &self.window, cursor: self.cursor };
        bits.refill();
        self.cursor = bits.cursor;
        Ok(())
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
