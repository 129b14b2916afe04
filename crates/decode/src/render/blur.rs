//! Gaussian blur.

use alight_core::{DecodeRequest, Error};
use image::{RgbaImage, imageops};

use super::raster::Raster;

/// Below this a neighbour's weight is under one level in 255.
const INVISIBLE: f32 = 0.25;
/// From here three box blurs pass for a Gaussian, and their cost does not grow with the amount.
const BOXES_SUFFICE: f32 = 2.0;

pub(super) fn blur(
    mut raster: Raster,
    sigma: f32,
    request: &DecodeRequest,
) -> Result<Raster, Error> {
    if sigma < INVISIBLE {
        return Ok(raster);
    }
    raster.premultiply();
    let (width, height) = (raster.size.width, raster.size.height);
    let sigma = sigma.min(width.max(height) as f32);
    request.reserve(raster.pixels.len() as u64 * 3)?;

    let source = RgbaImage::from_raw(width, height, std::mem::take(&mut raster.pixels))
        .expect("a raster holds its pixels");
    let blurred = match sigma < BOXES_SUFFICE {
        true => imageops::blur(&source, sigma),
        false => imageops::fast_blur(&source, sigma),
    };
    *raster.pixels = source.into_raw();
    raster.pixels.copy_from_slice(&blurred);
    Ok(raster)
}
