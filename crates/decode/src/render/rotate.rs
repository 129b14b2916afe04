//! Rotation by any angle.

use alight_core::{DecodeRequest, Error, Size};

use super::framing::{Point, sides};
use super::raster::{Alpha, Raster};

/// Turns clockwise about the centre, onto a transparent ground that holds the result.
pub(super) fn rotate(
    mut raster: Raster,
    degrees: f32,
    request: &DecodeRequest,
) -> Result<Raster, Error> {
    raster.premultiply();
    let (sin, cos) = f64::from(degrees % 360.0).to_radians().sin_cos();
    let (width, height) = sides(raster.size);
    let holding = bounds((width, height), degrees);
    let size = Size::new(holding.0.round() as u32, holding.1.round() as u32);
    let mut rotated = raster.blank(size, request)?;
    rotated.alpha = Alpha::Premultiplied;

    let from_centre = |index: usize, length: u32| index as f64 + 0.5 - f64::from(length) / 2.0;
    let rows = rotated.pixels.as_chunks_mut().0.chunks_exact_mut(size.width as usize);
    for (y, row) in rows.enumerate() {
        request.check_cancelled()?;
        let down = from_centre(y, size.height);
        for (x, pixel) in row.iter_mut().enumerate() {
            let across = from_centre(x, size.width);
            let x = across * cos + down * sin + width / 2.0;
            let y = down * cos - across * sin + height / 2.0;
            if x > -0.5 && y > -0.5 && x < width + 0.5 && y < height + 0.5 {
                *pixel = sample(&raster, x, y);
            }
        }
    }
    Ok(rotated)
}

/// The width and height that hold a picture once it is turned.
pub(super) fn bounds((width, height): (f64, f64), degrees: f32) -> (f64, f64) {
    let (sin, cos) = f64::from(degrees % 360.0).to_radians().sin_cos();
    let side = |along: f64, across: f64| along * cos.abs() + across * sin.abs();
    (side(width, height), side(height, width))
}

/// Where a point of a picture of `size` lies once it is turned.
pub(super) fn rotated_point(point: Point, size: (f64, f64), degrees: f32) -> Point {
    let (sin, cos) = f64::from(degrees % 360.0).to_radians().sin_cos();
    let (x, y) = ((point.0 - 0.5) * size.0, (point.1 - 0.5) * size.1);
    let (width, height) = bounds(size, degrees);
    ((x * cos - y * sin) / width + 0.5, (x * sin + y * cos) / height + 0.5)
}

/// Mixes the four pixels around a point. Those outside are transparent, which smooths the edges.
fn sample(raster: &Raster, x: f64, y: f64) -> [u8; 4] {
    // The pixels before and after a position, with their weights out of 256.
    let neighbours = |position: f64| {
        let fixed = ((position + 0.5) * 256.0) as u64;
        let (after, weight) = ((fixed >> 8) as usize, fixed as u32 & 255);
        [(after.wrapping_sub(1), 256 - weight), (after, weight)]
    };
    let (width, height) = (raster.size.width as usize, raster.size.height as usize);
    let pixels = raster.pixels.as_chunks::<4>().0;
    let mut sums = [1 << 15; 4];
    for (y, row_weight) in neighbours(y) {
        for (x, column_weight) in neighbours(x) {
            if x < width && y < height {
                for (sum, channel) in sums.iter_mut().zip(pixels[y * width + x]) {
                    *sum += u32::from(channel) * row_weight * column_weight;
                }
            }
        }
    }
    sums.map(|sum| (sum >> 16) as u8)
}
