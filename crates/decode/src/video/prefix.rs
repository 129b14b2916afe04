//! Whether the start of an MP4 is enough for one of its frames.

use std::time::Duration;

use crate::media_boxes::{find, samples, tracks};

/// Frames are stored out of order, so a codec may need this many more before it gives one.
const FRAMES_AHEAD: usize = 32;

/// Whether the index has arrived, and every frame up to a little after `time`. `None` if the file is
/// of another kind, or its index comes last.
pub(super) fn has_frame(prefix: &[u8], time: Duration) -> Option<bool> {
    let movie = find(prefix, &[b"moov"])?;
    // A fragmented file lists its frames later.
    if find(movie, &[b"mvex"]).is_some() {
        return None;
    }
    let track = tracks(movie, &[b"vide"]).next()?;
    let mut elapsed = Duration::ZERO;
    let mut ahead = 0;
    let mut count = 0;
    for sample in samples(track)? {
        count += 1;
        if sample.bytes.end > prefix.len() || count > prefix.len() {
            return Some(false);
        }
        elapsed = elapsed.saturating_add(sample.duration);
        ahead += usize::from(elapsed > time);
        if ahead > FRAMES_AHEAD {
            break;
        }
    }
    Some(count > 0)
}
