//! The ranges of an MP4 or QuickTime file: its index, wherever that is, and the samples around a time.

use std::ops::Range;
use std::time::Duration;

use alight_core::{DecodeOptions, Excerpt, Needed};

use super::{MARGIN, Reading, or_everything, read, wanted_time};
use crate::media_boxes::{Fields, find, samples, tracks};

/// ffmpeg decodes the first samples to learn about the codec.
const PROBED_SAMPLES: usize = 8;
/// A codec may need this many more samples before it gives a frame, however long each lasts.
const SAMPLES_AHEAD: usize = 18;
/// Over nine hours at 60 frames a second. A few bytes of a table can claim billions.
const MOST_SAMPLES: usize = 1 << 21;

pub(super) fn check(excerpt: &Excerpt, options: &DecodeOptions) -> Reading<()> {
    let movie = movie_box(excerpt)?;
    // A fragmented file lists its frames as it goes.
    if find(movie, &[b"mvex"]).is_some() {
        return Err(Needed::Everything);
    }
    // The cover art of a sound file is in the index.
    let Some(track) = tracks(movie, &[b"vide"]).next() else { return Ok(()) };
    let (_, duration) = or_everything(find(movie, &[b"mvhd"]).and_then(clock))?;
    let time = wanted_time(options, duration)
        .min(duration)
        .saturating_add(or_everything(trimmed_start(track))?);
    let probed = or_everything(samples(track))?.take(PROBED_SAMPLES).map(|sample| sample.bytes);
    read(excerpt, or_everything(span(probed))?)?;
    read(excerpt, or_everything(samples_around(track, time))?).map(drop)
}

/// Passes from one top-level box to the next by their lengths.
fn movie_box(excerpt: &Excerpt) -> Reading<&[u8]> {
    let mut start = 0_u64;
    while start < excerpt.file_length() {
        let mut header = Fields(read(excerpt, start..start.saturating_add(16))?);
        let (length, kind) = or_everything(header.number(4).zip(header.kind()))?;
        let (header_length, length) = match length {
            0 => (8, excerpt.file_length() - start),
            1 => (16, or_everything(header.number(8))?),
            _ => (8, length),
        };
        let end = or_everything(start.checked_add(length).filter(|_| length >= header_length))?;
        if kind == *b"moov" {
            return read(excerpt, start + header_length..end);
        }
        start = end;
    }
    Err(Needed::Everything)
}

/// The ticks per second and the duration that a movie's or a track's header gives.
fn clock(header: &[u8]) -> Option<(u32, Duration)> {
    let (version, _, mut fields) = Fields::versioned(header)?;
    let number_length = if version == 1 { 8 } else { 4 };
    fields.take(2 * number_length)?;
    let ticks_per_second = fields.word().filter(|&ticks| ticks > 0)?;
    Some((ticks_per_second, Duration::from_secs(fields.number(number_length)?) / ticks_per_second))
}

/// How much of the track's start its edit list leaves out. `None` for any edit but a plain trim.
fn trimmed_start(track: &[u8]) -> Option<Duration> {
    let Some(edits) = find(track, &[b"edts", b"elst"]) else { return Some(Duration::ZERO) };
    let (version, _, mut fields) = Fields::versioned(edits)?;
    let number_length = if version == 1 { 8 } else { 4 };
    fields.word().filter(|&count| count == 1)?;
    fields.take(number_length)?;
    // A negative start is a gap.
    let start =
        fields.number(number_length).filter(|start| start >> (8 * number_length - 1) == 0)?;
    let (ticks_per_second, _) = clock(find(track, &[b"mdia", b"mdhd"])?)?;
    Some(Duration::from_secs(start) / ticks_per_second)
}

/// From the last key frame before `time` to a little after it, or to the end.
fn samples_around(track: &[u8], time: Duration) -> Option<Range<u64>> {
    // With no list, every sample is a key frame.
    let mut key_frames = find(track, &[b"mdia", b"minf", b"stbl", b"stss"])
        .and_then(|list| list.get(8..))
        .map(Fields);
    let mut wanted: Option<Range<u64>> = None;
    let mut elapsed = Duration::ZERO;
    let mut ahead = 0;
    for (number, sample) in (1..).zip(samples(track)?.take(MOST_SAMPLES)) {
        let is_key_frame = key_frames
            .as_mut()
            .is_none_or(|list| { *list }.word() == Some(number) && list.word().is_some());
        if is_key_frame && elapsed.saturating_add(MARGIN) <= time {
            wanted = None;
        }
        let bytes = sample.bytes.start as u64..sample.bytes.end as u64;
        wanted = Some(wanted.map_or(bytes.clone(), |so_far| {
            so_far.start.min(bytes.start)..so_far.end.max(bytes.end)
        }));
        elapsed = elapsed.saturating_add(sample.duration);
        ahead += usize::from(elapsed > time);
        if ahead > SAMPLES_AHEAD && elapsed > time.saturating_add(MARGIN) {
            return wanted;
        }
        if number as usize == MOST_SAMPLES {
            return None;
        }
    }
    wanted
}

fn span(ranges: impl Iterator<Item = Range<usize>>) -> Option<Range<u64>> {
    let whole = ranges.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))?;
    Some(whole.start as u64..whole.end as u64)
}
