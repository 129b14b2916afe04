//! Rounded corners, and the circle that they make at their largest.

use super::raster::{Alpha, Raster};

/// A radius past half the shorter side counts as that half.
pub(super) fn round_corners(mut raster: Raster, radius: u32) -> Raster {
    let (width, height) = (raster.size.width as usize, raster.size.height as usize);
    let radius = f64::from(radius).min(width.min(height) as f64 / 2.0);
    if radius == 0.0 {
        return raster;
    }
    if raster.alpha == Alpha::Opaque {
        raster.alpha = Alpha::Straight;
    }
    let first_faded = if raster.alpha == Alpha::Premultiplied { 0 } else { 3 };
    // How far the centre of a pixel is past the centre of the corner's circle.
    let beyond = |from_edge: usize| radius - (from_edge as f64 + 0.5);

    for (y, row) in raster.pixels.as_chunks_mut::<4>().0.chunks_exact_mut(width).enumerate() {
        let down = beyond(y.min(height - 1 - y));
        if down <= 0.0 {
            continue;
        }
        for x in 0..width / 2 {
            let across = beyond(x);
            let coverage = radius + 0.5 - (across * across + down * down).sqrt();
            if across <= 0.0 || coverage >= 1.0 {
                break;
            }
            for x in [x, width - 1 - x] {
                if coverage <= 0.0 {
                    row[x] = [0; 4];
                    continue;
                }
                for channel in &mut row[x][first_faded..] {
                    *channel = (f64::from(*channel) * coverage + 0.5) as u8;
                }
            }
        }
    }
    raster
}
