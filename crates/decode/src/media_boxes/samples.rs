//! A track's sample table: where each frame is, and how long it shows.

use std::ops::Range;
use std::time::Duration;

use super::{Fields, find};

/// One coded frame.
pub(crate) struct Sample {
    /// In the file, which may end before it.
    pub(crate) bytes: Range<usize>,
    pub(crate) duration: Duration,
}

/// The samples of `track` in decoding order, as far as its tables agree. A few bytes can claim
/// billions, so take only as many as are needed.
pub(crate) fn samples(track: &[u8]) -> Option<impl Iterator<Item = Sample>> {
    let (version, _, mut header) = Fields::versioned(find(track, &[b"mdia", b"mdhd"])?)?;
    header.take(if version == 1 { 16 } else { 8 })?;
    let ticks_per_second = header.word().filter(|&ticks| ticks > 0)?;

    let tables = find(track, &[b"mdia", b"minf", b"stbl"])?;
    // After the version, and a number that is the count of entries in all but `stsz`.
    let entries = |kind| find(tables, &[kind])?.get(8..).map(Fields);
    let (mut offsets, offset_length) =
        entries(b"stco").map(|table| (table, 4)).or(entries(b"co64").map(|table| (table, 8)))?;
    let mut runs = entries(b"stsc")?;
    let mut times = entries(b"stts")?;
    let (_, _, mut lengths) = Fields::versioned(find(tables, &[b"stsz"])?)?;
    let common_length = lengths.word()?;
    let count = lengths.word()?;

    let mut chunk = Chunk::default();
    let mut ticks = 0;
    let mut left_with_ticks = 0;
    Some((0..count).map_while(move |_| {
        while chunk.samples_left == 0 {
            chunk.advance(offsets.number(offset_length)?.try_into().ok()?, &mut runs)?;
        }
        // If the times run out, the last one goes on.
        while left_with_ticks == 0 && !times.0.is_empty() {
            (left_with_ticks, ticks) = (times.word()?, times.word()?);
        }
        left_with_ticks = left_with_ticks.saturating_sub(1);
        let length = if common_length == 0 { lengths.word()? } else { common_length };
        let bytes = chunk.position..chunk.position.checked_add(length as usize)?;
        chunk.position = bytes.end;
        chunk.samples_left -= 1;
        Some(Sample { bytes, duration: Duration::from_secs(ticks.into()) / ticks_per_second })
    }))
}

/// The run of adjoining samples that is being read.
#[derive(Default)]
struct Chunk {
    /// From 1.
    number: u32,
    samples: u32,
    samples_left: u32,
    position: usize,
}

impl Chunk {
    /// `runs` says from which chunk on the number of samples changes.
    fn advance(&mut self, position: usize, runs: &mut Fields<'_>) -> Option<()> {
        self.number += 1;
        while { *runs }.word().is_some_and(|first| first <= self.number) {
            self.samples = Fields(&runs.take(12)?[4..]).word()?;
        }
        self.samples_left = self.samples;
        self.position = position;
        Some(())
    }
}
