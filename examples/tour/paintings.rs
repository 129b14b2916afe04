//! The tour's pictures: hills under a sun, in a different light each.

use std::f32::consts::TAU;
use std::io::Cursor;

use image::{ImageFormat, ImageResult, Rgb, RgbImage};

/// Every fourth is a PNG and the rest are JPEG.
pub(crate) fn paint(number: u32) -> ImageResult<Vec<u8>> {
    let (format, width, height) = if number % 4 == 3 {
        (ImageFormat::Png, 600, 400)
    } else {
        (ImageFormat::Jpeg, 1800, 1200)
    };
    let seed = number as f32;
    let tint = [0.0, 1.0, 2.0]
        .map(|channel: f32| 0.62 + 0.38 * (TAU * (seed * 0.083 + channel / 3.0)).cos());
    let sun = (0.75 + 0.5 * (seed * 2.4).sin(), 0.26 + 0.08 * (seed * 1.3).cos());
    let ridge = |x: f32, depth: f32| {
        0.36 + 0.13 * depth
            + 0.06 * (x * (3.0 + depth) + seed * depth).sin()
            + 0.02 * (x * 13.0 + seed + depth).sin()
    };
    let across = |column: u32| column as f32 / height as f32;
    let ridges: Vec<[f32; 4]> = (0..width)
        .map(|column| [1.0, 2.0, 3.0, 4.0].map(|depth| ridge(across(column), depth)))
        .collect();
    let picture = RgbImage::from_fn(width, height, |column, row| {
        let (x, y) = (across(column), across(row));
        let glow = (1.5 - 6.0 * (x - sun.0).hypot(y - sun.1)).clamp(0.0, 1.0).powi(6);
        Rgb(match ridges[column as usize].iter().rposition(|&top| y > top) {
            Some(hill) => tint.map(|colour| colour * (0.66 - 0.16 * hill as f32)),
            None => tint.map(|colour| colour * 0.75 + 0.55 * y + glow),
        }
        .map(|light| (light * 255.0) as u8))
    });
    let mut bytes = Cursor::new(Vec::new());
    picture.write_to(&mut bytes, format)?;
    Ok(bytes.into_inner())
}
