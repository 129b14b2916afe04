//! Notices text and fine stripes, which a scaled decode would blur or give moiré.
//!
//! Dropping a block's high frequencies is a poor filter, but it shows only where the picture has
//! much contrast near the new limit. That is measured in the small picture, so a photograph pays for
//! a look at a few of its rows, and only a page of text is decoded twice.

use alight_core::{DecodeOptions, Decoded};

use super::header::Header;
use super::scale::{Scale, needed_eighths};

/// The root mean square of a pixel's difference from the mean of its two neighbours, in levels, from
/// which a picture counts as text. Busy photographs reach 20, and full pages 35 to 60.
const HARSH: f64 = 24.0;
/// About this many rows are looked at.
const SAMPLED_ROWS: usize = 48;
/// With this many times the result's size, the resizing filter removes the faults.
const SPARE: f64 = 2.5;

/// The scale at which to decode again, if `decoded` needs it.
///
/// A progressive file keeps its scale, since its download may have stopped at the scans for that.
pub(super) fn finer_scale(
    header: &Header<'_>,
    scale: &Scale,
    decoded: &Decoded,
    options: &DecodeOptions,
) -> Option<Scale> {
    let needed = needed_eighths(header, options) * SPARE;
    let could_gain =
        !header.frame.progressive && !scale.is_full() && (scale.eighths as f64) < needed;
    (could_gain && harshness(decoded) > HARSH).then(|| Scale::covering(&header.frame, needed, 8))
}

/// Across or down, whichever is greater.
fn harshness(decoded: &Decoded) -> f64 {
    let channels = decoded.layout.bytes_per_pixel();
    let stride = decoded.size.width as usize * channels;
    let height = decoded.size.height as usize;
    let mut sums = [0_u64; 2];
    let mut count = 0_u32;
    // An odd step does not fall in with the blocks.
    for y in (1..height.saturating_sub(1)).step_by((height / SAMPLED_ROWS) | 1) {
        // Green stands for brightness.
        let first = y * stride + channels + usize::from(channels > 1);
        for at in (first..(y + 1) * stride - channels).step_by(channels) {
            let level = |at: usize| i32::from(decoded.pixels[at]);
            for (sum, step) in sums.iter_mut().zip([channels, stride]) {
                *sum += (2 * level(at) - level(at - step) - level(at + step)).pow(2) as u64;
            }
            count += 1;
        }
    }
    (sums[0].max(sums[1]) as f64 / f64::from(count.max(1))).sqrt() / 2.0
}
