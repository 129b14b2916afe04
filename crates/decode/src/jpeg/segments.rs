//! Splits a file at its markers.

use memchr::memchr;

pub(super) const HUFFMAN_TABLES: u8 = 0xC4;
pub(super) const END_OF_IMAGE: u8 = 0xD9;
pub(super) const START_OF_SCAN: u8 = 0xDA;
pub(super) const QUANTIZATION_TABLES: u8 = 0xDB;
pub(super) const NUMBER_OF_LINES: u8 = 0xDC;
pub(super) const RESTART_INTERVAL: u8 = 0xDD;

pub(super) fn is_restart(marker: u8) -> bool {
    matches!(marker, 0xD0..=0xD7)
}

/// The next marker of any kind, and the bytes after it.
pub(super) fn next_marker(mut bytes: &[u8]) -> Option<(u8, &[u8])> {
    loop {
        bytes = &bytes[memchr(0xFF, bytes)? + 1..];
        match bytes.split_first()? {
            (0x00 | 0xFF, _) => {}
            (&marker, rest) => return Some((marker, rest)),
        }
    }
}

/// A marker and the bytes that its length covers.
pub(super) struct Segment<'a> {
    pub(super) marker: u8,
    pub(super) body: &'a [u8],
}

/// Yields segments until the bytes run out. It passes over a scan's data as it does over junk.
pub(super) struct Segments<'a> {
    /// All that follows the last segment.
    pub(super) rest: &'a [u8],
}

impl<'a> Iterator for Segments<'a> {
    type Item = Segment<'a>;

    fn next(&mut self) -> Option<Segment<'a>> {
        loop {
            let (marker, rest) = next_marker(self.rest)?;
            self.rest = rest;
            match marker {
                END_OF_IMAGE => return Some(Segment { marker, body: &[] }),
                // These have no length: reserved codes, restarts and the start of the image.
                0x01..=0xBF | 0xD0..=0xD8 => {}
                _ => {
                    let (length, rest) = rest.split_first_chunk()?;
                    let length = usize::from(u16::from_be_bytes(*length)).saturating_sub(2);
                    let (body, rest) = rest.split_at_checked(length)?;
                    self.rest = rest;
                    return Some(Segment { marker, body });
                }
            }
        }
    }
}
