//! The ranges of a Matroska or WebM file: its head, its cues, and the clusters around a time.

use std::ops::Range;
use std::time::Duration;

use alight_core::{DecodeOptions, Excerpt, Needed};

use super::{MARGIN, Reading, or_everything, read, wanted_time};

const SEGMENT: u64 = 0x1853_8067;
const SEEK_HEAD: u64 = 0x114D_9B74;
const SEEK_ID: u64 = 0x53AB;
const SEEK_POSITION: u64 = 0x53AC;
const INFO: u64 = 0x1549_A966;
const TIMESTAMP_SCALE: u64 = 0x2A_D7B1;
const DURATION: u64 = 0x4489;
const CLUSTER: u64 = 0x1F43_B675;
const CUES: u64 = 0x1C53_BB6B;
const CUE_TIME: u64 = 0xB3;
const CUE_TRACK_POSITIONS: u64 = 0xB7;
const CUE_CLUSTER_POSITION: u64 = 0xF1;

/// An id and a length take at most this many bytes.
const LONGEST_HEADER: u64 = 12;

pub(super) fn check(excerpt: &Excerpt, options: &DecodeOptions) -> Reading<()> {
    let (_, file_header) = element_at(excerpt, 0)?;
    let (id, segment) = element_at(excerpt, file_header.end)?;
    or_everything((id == SEGMENT).then_some(()))?;
    // All that comes before the first cluster describes the file.
    let mut first_cluster = segment.start;
    while let (id, body) = element_at(excerpt, first_cluster)?
        && id != CLUSTER
    {
        first_cluster = body.end;
        read(excerpt, 0..first_cluster.saturating_add(LONGEST_HEADER))?;
    }
    let head = read(excerpt, segment.start..first_cluster)?;
    let cues = match child(head, CUES) {
        Some(cues) => cues,
        None => {
            let position = or_everything(cues_position(head))?;
            let (id, body) = element_at(excerpt, segment.start.saturating_add(position))?;
            read(excerpt, or_everything((id == CUES).then_some(body))?)?
        }
    };

    let info = or_everything(child(head, INFO))?;
    let tick_nanoseconds = child(info, TIMESTAMP_SCALE).map_or(1_000_000, number);
    let duration =
        or_everything(child(info, DURATION).and_then(|ticks| duration(ticks, tick_nanoseconds)))?;
    let points = Vec::from_iter(children(cues).filter_map(|(_, point)| {
        let time = number(child(point, CUE_TIME)?).saturating_mul(tick_nanoseconds);
        let position = number(child(child(point, CUE_TRACK_POSITIONS)?, CUE_CLUSTER_POSITION)?);
        Some((Duration::from_nanos(time), segment.start.saturating_add(position)))
    }));
    // ffmpeg reads the first moments to learn about the codec, whatever the time.
    for time in [Duration::ZERO, wanted_time(options, duration).min(duration)] {
        let start = points
            .iter()
            .rfind(|(at, _)| at.saturating_add(MARGIN) <= time)
            .map_or(first_cluster, |&(_, position)| position);
        // A cluster may hold the key frames of several cues, so the end is the start of a later one.
        let mut later = points
            .iter()
            .skip_while(|(at, _)| *at <= time.saturating_add(MARGIN))
            .map(|&(_, position)| position);
        let end = later.next().and_then(|last| later.find(|&position| position > last));
        read(excerpt, start..end.unwrap_or(excerpt.file_length()))?;
    }
    Ok(())
}

/// Where the table of contents says the cues are, from the start of the segment.
fn cues_position(head: &[u8]) -> Option<u64> {
    let mut entries = children(child(head, SEEK_HEAD)?).map(|(_, entry)| entry);
    let entry = entries.find(|entry| child(entry, SEEK_ID).map(number) == Some(CUES))?;
    child(entry, SEEK_POSITION).map(number)
}

fn duration(ticks: &[u8], tick_nanoseconds: u64) -> Option<Duration> {
    let ticks = match ticks.len() {
        4 => f32::from_be_bytes(ticks.try_into().ok()?).into(),
        _ => f64::from_be_bytes(ticks.try_into().ok()?),
    };
    Duration::try_from_secs_f64(ticks * tick_nanoseconds as f64 / 1e9).ok()
}

/// The id of the element at `start`, and the range of its body.
fn element_at(excerpt: &Excerpt, start: u64) -> Reading<(u64, Range<u64>)> {
    let bytes = read(excerpt, start..start.saturating_add(LONGEST_HEADER))?;
    let (id, header_length, length) = header(bytes).ok_or(Needed::Everything)?;
    let body = start + header_length as u64;
    Ok((id, body..body.saturating_add(length)))
}

/// The id, the length of the header and the length of the body. In each of the first and the last,
/// the leading zeros say how many more bytes it has.
fn header(bytes: &[u8]) -> Option<(u64, usize, u64)> {
    let width = |bytes: &[u8]| {
        Some(bytes.first()?.leading_zeros() as usize + 1).filter(|&width| width <= 8)
    };
    let (id, rest) = bytes.split_at_checked(width(bytes)?)?;
    let length = rest.get(..width(rest)?)?;
    let marker = 1 << (7 * length.len());
    Some((number(id), id.len() + length.len(), number(length) ^ marker))
}

fn children(mut bytes: &[u8]) -> impl Iterator<Item = (u64, &[u8])> {
    std::iter::from_fn(move || {
        let (id, header_length, length) = header(bytes)?;
        let (body, rest) = bytes[header_length..].split_at_checked(length.try_into().ok()?)?;
        bytes = rest;
        Some((id, body))
    })
}

fn child(bytes: &[u8], wanted: u64) -> Option<&[u8]> {
    children(bytes).find(|&(id, _)| id == wanted).map(|(_, body)| body)
}

fn number(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |high, &byte| high << 8 | u64::from(byte))
}
