//! Undoes a frame's LZW compression, a row at a time.
//!
//! A dithered photograph has a code for every two pixels, so the time goes into each code and not
//! into long strings. Here the usual one takes a single store and no unpredictable branch.

use alight_core::Error;

use super::NAME;
use super::blocks::SubBlocks;
use crate::fault::{corrupt, truncated};

const MOST_WIDTH: u32 = 12;
const CODES: usize = 1 << MOST_WIDTH;

/// The indices that a code stands for, in pieces of eight.
#[derive(Clone, Copy, Default)]
struct Entry {
    /// The last piece, which may be partial, from the lowest byte up.
    tail: u64,
    /// The code for the whole pieces before it.
    head: u16,
    length: u16,
    first: u8,
}

impl Entry {
    /// The string of `code`, which is this one, with `index` added.
    fn extended(self, code: usize, index: u8) -> Self {
        let (head, tail) = match self.length % 8 {
            0 => (code as u16, index.into()),
            used => (self.head, self.tail | u64::from(index) << (8 * used)),
        };
        Self { tail, head, length: self.length + 1, first: self.first }
    }
}

/// A frame's palette indices. Whatever follows the last row is never read.
pub(super) struct Indices<'a> {
    codes: Codes<'a>,
    table: Box<[Entry; CODES]>,
    /// The code that empties the table. Those below it are indices, and the one above is the end.
    clear: usize,
    next: usize,
    /// `None` after a clear.
    previous: Option<usize>,
    /// One row, and room for the longest string to run past its end.
    output: Vec<u8>,
    filled: usize,
    width: usize,
}

impl<'a> Indices<'a> {
    pub(super) fn new(code_size: u8, pieces: SubBlocks<'a>, width: usize) -> Result<Self, Error> {
        if !(1..MOST_WIDTH).contains(&code_size.into()) {
            return Err(corrupt(NAME, format_args!("its LZW code size is {code_size}")));
        }
        let clear = 1 << code_size;
        let mut table = Box::new([Entry::default(); CODES]);
        for (code, entry) in table[..clear].iter_mut().enumerate() {
            *entry = Entry { tail: code as u64 & 255, head: 0, length: 1, first: code as u8 };
        }
        Ok(Self {
            codes: Codes { piece: &[], pieces, bits: 0, ready: 0, width: u32::from(code_size) + 1 },
            table,
            clear,
            next: clear + 2,
            previous: None,
            output: vec![0; width + CODES + 8],
            filled: width,
            width,
        })
    }

    pub(super) fn next_row(&mut self) -> Result<&[u8], Error> {
        self.output.copy_within(self.width..self.filled, 0);
        let mut filled = self.filled - self.width;
        while filled < self.width {
            let code = self.codes.read().filter(|&code| code != self.clear + 1);
            let code = code.ok_or_else(|| truncated(NAME))?;
            if code == self.clear {
                self.next = self.clear + 2;
                self.previous = None;
                self.codes.width = self.clear.ilog2() + 1;
                continue;
            }
            self.learn(code)?;
            filled += self.write(code, filled);
        }
        self.filled = filled;
        Ok(&self.output[..self.width])
    }

    /// Adds the previous string and the first index of this one to the table, until that is full.
    #[inline(always)]
    fn learn(&mut self, code: usize) -> Result<(), Error> {
        let previous = self.previous.replace(code);
        if code >= self.next + usize::from(previous.is_some()) {
            return Err(corrupt(NAME, "its pixel data has an invalid LZW code"));
        }
        if let Some(previous) = previous.filter(|_| self.next < CODES) {
            // A code may name the very entry that it completes, which begins as the previous does.
            let first = self.table[if code == self.next { previous } else { code } % CODES].first;
            self.table[self.next] = self.table[previous % CODES].extended(previous, first);
            self.next += 1;
        }
        if self.next >= 1 << self.codes.width && self.codes.width < MOST_WIDTH {
            self.codes.width += 1;
        }
        Ok(())
    }

    /// Writes a string at `start`, its last piece first, and gives its length.
    #[inline(always)]
    fn write(&mut self, code: usize, start: usize) -> usize {
        let mut entry = self.table[code % CODES];
        let length = usize::from(entry.length);
        for piece in (0..length.div_ceil(8)).rev() {
            self.output[start + piece * 8..][..8].copy_from_slice(&entry.tail.to_le_bytes());
            entry = self.table[usize::from(entry.head) % CODES];
        }
        length
    }
}

/// Reads codes of a changing width, the lowest bit first.
struct Codes<'a> {
    piece: &'a [u8],
    pieces: SubBlocks<'a>,
    bits: u64,
    ready: u32,
    width: u32,
}

impl Codes<'_> {
    #[inline(always)]
    fn read(&mut self) -> Option<usize> {
        // Whole bytes are counted. The bits beyond them are the same that the next word will bring.
        if let Some(word) = self.piece.first_chunk() {
            self.bits |= u64::from_le_bytes(*word) << self.ready;
            self.piece = &self.piece[(63 - self.ready as usize) / 8..];
            self.ready |= 56;
        }
        while self.ready < self.width {
            let Some((&byte, rest)) = self.piece.split_first() else {
                self.piece = self.pieces.next()?;
                continue;
            };
            self.bits |= u64::from(byte) << self.ready;
            self.piece = rest;
            self.ready += 8;
        }
        let code = self.bits as usize & ((1 << self.width) - 1);
        self.bits >>= self.width;
        self.ready -= self.width;
        Some(code)
    }
}
