//! For decoders that never hold a picture whole.

use alight_core::{DecodeRequest, Error, ErrorKind, Limits, Orientation, Region, Size};

use crate::render::{Turn, inside};

/// Reading takes time even if it takes no memory, so the stored pixels have a bound too.
const STORED_PER_HELD: u64 = 4;
/// How many pixels of the result the resizing filter reaches past an edge.
const FILTER_REACH: u32 = 4;

/// Refuses a stored picture that has no pixels, or too many even to pass through.
pub(crate) fn check_stored_size(limits: &Limits, size: Size) -> Result<(), Error> {
    let most = limits.pixels.saturating_mul(STORED_PER_HELD);
    if size.area() > most {
        let message = format!("a picture of {size} is past the limit of {most} stored pixels");
        return Err(Error::new(ErrorKind::Limit, message));
    }
    if size.is_empty() { limits.check_size(size) } else { Ok(()) }
}

/// The part of a stored picture that the request needs: its region, and enough around it that
/// neighbouring regions join without a seam. It starts at a multiple of `grid`, and ends at one or
/// at the picture's edge.
pub(crate) fn needed_part(
    request: &DecodeRequest,
    size: Size,
    orientation: Orientation,
    grid: (u32, u32),
) -> Result<Region, Error> {
    let Some(region) = request.options().region else { return Ok(size.into()) };
    let upright = orientation.apply(size);
    let region = Turn::from(orientation).stored_region(inside(region, upright)?, size);
    let scaled = orientation.apply(request.options().scaled_size(upright));
    let span = |start: u32, length: u32, whole: u32, scaled: u32, grid: u32| {
        let margin = whole.div_ceil(scaled.max(1)).saturating_mul(FILTER_REACH);
        let first = start.saturating_sub(margin) / grid * grid;
        let end = (start + length).saturating_add(margin).div_ceil(grid).saturating_mul(grid);
        (first, end.min(whole) - first)
    };
    let (left, width) = span(region.left, region.size.width, size.width, scaled.width, grid.0);
    let (top, height) = span(region.top, region.size.height, size.height, scaled.height, grid.1);
    Ok(Region::new(left, top, width, height))
}
