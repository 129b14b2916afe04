//! Which ranges of a remote video ffmpeg will read for one frame. It is given a file with holes
//! in place of the rest.

mod matroska;
mod mp4;

use std::ops::Range;
use std::time::Duration;

use alight_core::{DecodeOptions, Excerpt, Needed};

/// Frames are stored out of order, and a seek goes by the time at which they show. So this much more
/// is fetched on each side of the wanted time.
const MARGIN: Duration = Duration::from_secs(1);

/// Reading stops at the first thing that is lacking, which is the error.
type Reading<T> = Result<T, Needed>;

pub(super) fn needed(container: &str, excerpt: &Excerpt, options: &DecodeOptions) -> Needed {
    let reading = match container {
        "mov" => mp4::check(excerpt, options),
        "matroska" => matroska::check(excerpt, options),
        _ => Err(Needed::Everything),
    };
    reading.err().unwrap_or(Needed::Nothing)
}

fn read(excerpt: &Excerpt, range: Range<u64>) -> Reading<&[u8]> {
    excerpt.get(range.clone()).ok_or(Needed::Bytes(range))
}

/// For a structure that is damaged, or of a kind that is not followed here.
fn or_everything<T>(found: Option<T>) -> Reading<T> {
    found.ok_or(Needed::Everything)
}

/// The time of the wanted frame, in a video that lasts `duration`.
pub(super) fn wanted_time(options: &DecodeOptions, duration: Duration) -> Duration {
    match options.frame_fraction {
        Some(fraction) if fraction >= 1.0 => duration,
        Some(fraction) if fraction > 0.0 => duration.mul_f32(fraction),
        Some(_) => Duration::ZERO,
        None => options.frame_time.unwrap_or_default(),
    }
}
