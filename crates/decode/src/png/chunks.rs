//! A quick walk over the chunks, for what must be known before any pixel is inflated.

use alight_core::{DecodeRequest, Error, Plays, Size};

use super::NAME;
use crate::fault::{corrupt, truncated};
use crate::metadata::Metadata;
use crate::region::check_stored_size;
use crate::shortfall::excuses_frames;

/// No deflate stream grows by more than this factor.
const MAX_INFLATION: u64 = 1032;

/// What the walk found.
pub(super) struct Survey<'a> {
    pub(super) size: Size,
    pub(super) exif: Option<&'a [u8]>,
    /// The number of frames and plays. `None` for a still, and for an animation that breaks the
    /// rules, which falls back to its still picture.
    pub(super) animation: Option<(u32, Plays)>,
    /// Whether the file ends before frames that it announces, and may.
    pub(super) lacks_frames: bool,
}

impl<'a> Survey<'a> {
    pub(super) fn of(bytes: &'a [u8], request: &DecodeRequest) -> Result<Self, Error> {
        let mut chunks = chunks(bytes);
        let header = match chunks.next() {
            Some(chunk) if chunk.kind != b"IHDR" => return Err(corrupt(NAME, "it has no header")),
            Some(chunk) if chunk.is_whole => chunk,
            _ => return Err(truncated(NAME)),
        };
        let size = Size::new(header.word(0), header.word(1));
        check_stored_size(request.limits(), size)?;

        let (mut exif, mut has_end, mut pixel_bytes) = (None, false, 0);
        let mut frames = Frames { in_order: true, ..Frames::default() };
        for chunk in chunks {
            match chunk.kind {
                b"IEND" => {
                    has_end = true;
                    break;
                }
                b"IDAT" => pixel_bytes += chunk.data.len() as u64,
                b"eXIf" => exif = exif.or(Some(chunk.data)),
                b"acTL" if pixel_bytes == 0 => frames.announce(&chunk),
                _ => {}
            }
            frames.count(&chunk, size);
        }
        if has_end && pixel_bytes == 0 {
            return Err(corrupt(NAME, "it has no pixel data"));
        }
        let least_bits = size.area().saturating_mul((header.word(2) >> 24).min(16).into());
        let lacks_frames = !has_end && frames.are_cut();
        if lacks_frames {
            frames.with_data = frames.with_data.saturating_sub(frames.ends_inside_data.into());
        }
        let missing = frames.announced.saturating_sub(frames.with_data);
        if least_bits / 8 > pixel_bytes * MAX_INFLATION
            || lacks_frames && !excuses_frames(request, frames.with_data, missing)
        {
            return Err(truncated(NAME));
        }
        Ok(Self { size, exif, animation: frames.animation(), lacks_frames })
    }
}

/// Known once the pixels begin, since the orientation comes before them.
pub(super) fn upright_size(prefix: &[u8]) -> Option<Size> {
    chunks(prefix).find(|chunk| chunk.kind == b"IDAT")?;
    let header = chunks(prefix).find(|chunk| chunk.kind == b"IHDR")?;
    let exif = chunks(prefix).find(|chunk| chunk.kind == b"eXIf").map(|chunk| chunk.data);
    Some(Metadata::new(exif, None).orientation.apply(Size::new(header.word(0), header.word(1))))
}

/// What the chunks so far say about an animation.
#[derive(Default)]
struct Frames {
    announced: u32,
    plays: u32,
    begun: u32,
    with_data: u32,
    next_number: u32,
    in_order: bool,
    /// Without an end chunk, only a whole deflate stream shows that the last frame is complete.
    ends_inside_data: bool,
}

impl Frames {
    fn announce(&mut self, chunk: &Chunk<'_>) {
        (self.announced, self.plays) = (chunk.word(0), chunk.word(1));
    }

    fn count(&mut self, chunk: &Chunk<'_>, canvas: Size) {
        if matches!(chunk.kind, b"fcTL" | b"fdAT") {
            self.in_order &= chunk.word(0) == self.next_number;
            self.next_number += 1;
        }
        match chunk.kind {
            b"fcTL" => {
                let fits = |length: u32, start: u32, limit: u32| {
                    length > 0 && length.checked_add(start).is_some_and(|end| end <= limit)
                };
                self.in_order &= self.with_data == self.begun
                    && fits(chunk.word(1), chunk.word(3), canvas.width)
                    && fits(chunk.word(2), chunk.word(4), canvas.height);
                self.begun += 1;
            }
            b"IDAT" | b"fdAT" => {
                self.with_data = self.begun;
                self.ends_inside_data = !chunk.is_whole;
            }
            _ => {}
        }
    }

    fn are_cut(&self) -> bool {
        self.announced > 0 && (self.with_data < self.announced || self.ends_inside_data)
    }

    fn animation(&self) -> Option<(u32, Plays)> {
        let frames = self.announced.min(self.with_data);
        // A writer that cannot go back leaves the count at its highest, which no number may be.
        let is_counted = self.announced.max(self.plays) <= i32::MAX as u32;
        (self.in_order && is_counted && frames > 0).then(|| (frames, Plays::from_count(self.plays)))
    }
}

/// One chunk, of which the last in a cut file has only some data.
pub(super) struct Chunk<'a> {
    pub(super) kind: &'a [u8; 4],
    pub(super) data: &'a [u8],
    pub(super) is_whole: bool,
}

impl Chunk<'_> {
    /// Zero past the end of the data.
    pub(super) fn word(&self, index: usize) -> u32 {
        self.data.as_chunks().0.get(index).copied().map_or(0, u32::from_be_bytes)
    }
}

pub(super) fn chunks(file: &[u8]) -> impl Iterator<Item = Chunk<'_>> {
    let mut rest = file.get(8..).unwrap_or_default();
    std::iter::from_fn(move || {
        let (length, after) = rest.split_first_chunk()?;
        let (kind, after) = after.split_first_chunk()?;
        let length = u32::from_be_bytes(*length) as usize;
        let next = after.get(length.saturating_add(4)..);
        rest = next.unwrap_or_default();
        Some(Chunk { kind, data: after.get(..length).unwrap_or(after), is_whole: next.is_some() })
    })
}
