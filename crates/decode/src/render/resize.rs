//! Crops and resizes in one step.

use alight_core::{DecodeRequest, Error};

use super::convolve::convolve;
use super::framing::{Framing, sides};
use super::raster::Raster;
use super::weights::Weights;
use crate::pixels::{Boxes, Shrinker};

/// The most that the filter's weights take for one row or column of the result.
const WEIGHT_BYTES: u64 = 256;
/// Smaller boxes take longer than they save the filter.
const WORTHWHILE_BOX: u32 = 4;

/// Scales the part of `raster` that `framing` keeps. The picture covers `extent` of the raster.
pub(super) fn resize(
    mut raster: Raster,
    mut extent: (f64, f64),
    framing: &Framing,
    request: &DecodeRequest,
) -> Result<Raster, Error> {
    let kept = |extent: (f64, f64)| (extent.0 * framing.kept.0, extent.1 * framing.kept.1);
    while let Some(boxes) = Boxes::between(kept(extent), framing.size)
        && boxes.across.max(boxes.down) >= WORTHWHILE_BOX
    {
        raster = shrink(raster, boxes, request)?;
        extent = boxes.measure(extent);
    }

    let (stored, wanted) = (sides(raster.size), sides(framing.size));
    let columns = span(extent.0.min(stored.0), framing.start.0, framing.kept.0, wanted.0);
    let rows = span(extent.1.min(stored.1), framing.start.1, framing.kept.1, wanted.1);
    let only_cuts = (columns.1, rows.1) == wanted;
    if only_cuts && raster.size == framing.size {
        return Ok(raster);
    }
    if !only_cuts {
        raster.premultiply();
    }

    let mut resized = raster.blank(framing.size, request)?;
    request.reserve((wanted.0 + wanted.1) as u64 * WEIGHT_BYTES)?;
    let across = Weights::lanczos(raster.size.width, columns, framing.size.width);
    let down = Weights::lanczos(raster.size.height, rows, framing.size.height);
    convolve(&raster, &mut resized, &across, &down, request)?;
    resized.clamp_to_alpha();
    Ok(resized)
}

/// The start and length of the kept part of one axis.
fn span(extent: f64, start: f64, kept: f64, wanted: f64) -> (f64, f64) {
    let length = (extent * kept).min(extent);
    let start = (extent * start).min(extent - length).max(0.0);
    if (length - wanted).abs() < 1e-6 && wanted <= extent {
        // Nothing is scaled, so starting between two pixels would only blur.
        return ((start + 1e-6).floor().min((extent - wanted).floor()), wanted);
    }
    // The sum of the two must not be rounded up past the edge.
    (if start + length > extent { start.next_down().max(0.0) } else { start }, length)
}

fn shrink(mut raster: Raster, boxes: Boxes, request: &DecodeRequest) -> Result<Raster, Error> {
    raster.premultiply();
    let mut shrinker = Shrinker::new(request, raster.size, raster.channels, boxes)?;
    for row in raster.pixels.chunks_exact(raster.stride()) {
        request.check_cancelled()?;
        shrinker.push(row);
    }
    Ok(Raster { pixels: shrinker.finish(), size: boxes.cover(raster.size), ..raster })
}
