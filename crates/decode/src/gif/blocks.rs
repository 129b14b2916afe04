//! The blocks that a GIF is made of.

use std::time::Duration;

use alight_core::{Error, Size};

use super::NAME;
use crate::animation::{Disposal, Patch};
use crate::fault::{corrupt, truncated};
use crate::little_endian::number;

const EXTENSION: u8 = b'!';
const IMAGE: u8 = b',';
const TRAILER: u8 = b';';
const GRAPHIC_CONTROL: u8 = 0xf9;
const APPLICATION: u8 = 0xff;

/// The header.
pub(super) struct Screen<'a> {
    pub(super) size: Size,
    pub(super) palette: &'a [u8],
    length: usize,
}

impl<'a> Screen<'a> {
    pub(super) fn read(bytes: &'a [u8]) -> Result<Self, Error> {
        let mut rest = bytes;
        let header = take(&mut rest, 13)?;
        let palette = take_palette(&mut rest, header[10])?;
        let size = Size::new(number(header, 6, 2), number(header, 8, 2));
        Ok(Self { size, palette, length: bytes.len() - rest.len() })
    }
}

pub(super) enum Block<'a> {
    Application(SubBlocks<'a>),
    Frame(Frame<'a>),
}

pub(super) struct Frame<'a> {
    pub(super) patch: Patch,
    pub(super) delay: Duration,
    pub(super) transparent: Option<u8>,
    pub(super) is_interlaced: bool,
    /// Empty if the frame uses the screen's.
    pub(super) palette: &'a [u8],
    pub(super) code_size: u8,
    pub(super) data: SubBlocks<'a>,
}

/// A position between two blocks.
pub(super) struct Walk {
    offset: usize,
    /// The settings for the next frame, which other blocks may precede.
    control: Option<[u8; 4]>,
    pub(super) frames_passed: u32,
}

impl Walk {
    pub(super) fn after(screen: &Screen<'_>) -> Self {
        Self { offset: screen.length, control: None, frames_passed: 0 }
    }

    pub(super) fn next<'a>(&mut self, bytes: &'a [u8]) -> Result<Option<Block<'a>>, Error> {
        let mut rest = &bytes[self.offset..];
        let block = loop {
            let could_end = self.frames_passed > 0 && self.control.is_none();
            match rest.split_off_first().copied() {
                Some(IMAGE) => {
                    self.frames_passed += 1;
                    let control = self.control.take().unwrap_or_default();
                    break Block::Frame(take_frame(&mut rest, control, self.frames_passed == 1)?);
                }
                Some(EXTENSION) => match (take(&mut rest, 1)?[0], SubBlocks::take(&mut rest)) {
                    (GRAPHIC_CONTROL, data) => {
                        self.control = data?.next().and_then(<[u8]>::first_chunk).copied();
                    }
                    // Only metadata is known to be missing.
                    (_, Err(_)) if could_end => return Ok(None),
                    (APPLICATION, data) => break Block::Application(data?),
                    (_, data) => _ = data?,
                },
                Some(0) => {}
                Some(TRAILER) => return Ok(None),
                // Many files lack the trailer, or have junk in its place.
                _ if could_end => return Ok(None),
                None => return Err(truncated(NAME)),
                Some(_) => return Err(corrupt(NAME, "a block is of no known kind")),
            }
        };
        self.offset = bytes.len() - rest.len();
        Ok(Some(block))
    }
}

fn take_frame<'a>(
    rest: &mut &'a [u8],
    control: [u8; 4],
    is_first: bool,
) -> Result<Frame<'a>, Error> {
    // Only in the first frame does drawing report missing pixels.
    let take_data = if is_first { SubBlocks::take_unended } else { SubBlocks::take };
    let header = take(rest, 9)?;
    let size = Size::new(number(header, 4, 2), number(header, 6, 2));
    let (palette, code_size, data) = if size.is_empty() && **rest == [TRAILER] {
        (&[][..], 0, SubBlocks(&[]))
    } else {
        (take_palette(rest, header[8])?, take(rest, 1)?[0], take_data(rest)?)
    };
    let disposal = match control[0] >> 2 & 7 {
        2 => Disposal::Clear,
        // Old writers set the wrong bit for 3.
        3 | 4 => Disposal::Restore,
        _ => Disposal::Keep,
    };
    let (left, top) = (number(header, 0, 2), number(header, 2, 2));
    Ok(Frame {
        patch: Patch { left, top, size, blends: true, disposal },
        delay: Duration::from_millis(10) * number(&control, 1, 2),
        transparent: (control[0] & 1 == 1).then_some(control[3]),
        is_interlaced: header[8] & 0x40 != 0,
        palette,
        code_size,
        data,
    })
}

/// Pieces of up to 255 bytes, each after its length.
pub(super) struct SubBlocks<'a>(&'a [u8]);

impl<'a> SubBlocks<'a> {
    fn take(rest: &mut &'a [u8]) -> Result<Self, Error> {
        let mut end = 0;
        while let Some(length @ 1..) = rest.get(end).copied() {
            end += 1 + usize::from(length);
        }
        Ok(Self(&take(rest, end + 1)?[..end]))
    }

    /// At the end of the file, it does without the empty piece that should end them.
    fn take_unended(rest: &mut &'a [u8]) -> Result<Self, Error> {
        Self::take(rest).or_else(|_| Ok(Self(std::mem::take(rest))))
    }
}

impl<'a> Iterator for SubBlocks<'a> {
    type Item = &'a [u8];

    fn next(&mut self) -> Option<&'a [u8]> {
        let length = usize::from(*self.0.split_off_first()?);
        // The last piece of a cut file is shorter than it says.
        self.0.split_off(..length.min(self.0.len()))
    }
}

fn take_palette<'a>(rest: &mut &'a [u8], flags: u8) -> Result<&'a [u8], Error> {
    take(rest, if flags & 0x80 == 0 { 0 } else { 6 << (flags & 7) })
}

fn take<'a>(rest: &mut &'a [u8], length: usize) -> Result<&'a [u8], Error> {
    rest.split_off(..length).ok_or_else(|| truncated(NAME))
}
