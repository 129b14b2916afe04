//! Gaussian blur.

use alight_core::{DecodeRequest, Error};

use super::convolve::convolve;
use super::raster::Raster;
use super::weights::Weights;

/// Below this a neighbour's weight is under one level in 255.
const INVISIBLE: f32 = 0.25;
/// From here three box blurs pass for a Gaussian, and their cost does not grow with the amount.
const BOXES_SUFFICE: f32 = 2.0;
/// Up to this, the sum of a box fits an `i32`.
const MOST_SIGMA: f32 = 1e6;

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
    let sigma = sigma.min(width.max(height) as f32).min(MOST_SIGMA);
    let mut other = raster.blank(raster.size, request)?;
    if sigma < BOXES_SUFFICE {
        let [across, down] = [width, height].map(|side| Weights::gaussian(side, sigma));
        convolve(&raster, &mut other, &across, &down, request)?;
        other.clamp_to_alpha();
        return Ok(other);
    }
    let stride = raster.stride();
    request.reserve(stride as u64 * 4)?;
    let mut column_sums = vec![0; stride];
    for radius in box_radii(sigma) {
        let rows = raster.pixels.chunks_exact(stride).zip(other.pixels.chunks_exact_mut(stride));
        for (row, blurred) in rows {
            request.check_cancelled()?;
            box_blur(row, blurred, &mut [0; 4], radius);
        }
        box_blur(&other.pixels, &mut raster.pixels, &mut column_sums, radius);
    }
    Ok(raster)
}

/// Three boxes whose variances add up most nearly to that of the Gaussian. One of radius `r` has
/// `r (r + 1) / 3`.
fn box_radii(sigma: f32) -> [usize; 3] {
    let variance = f64::from(sigma).powi(2);
    let small = ((variance + 0.25).sqrt() - 0.5).floor();
    let larger_boxes = ((variance - small * (small + 1.0)) * 1.5 / (small + 1.0)).round();
    [0.0, 1.0, 2.0].map(|index| small as usize + usize::from(index < larger_boxes))
}

/// Averages each item with `radius` others to either side, repeating those at the ends. An item is as
/// long as `sums`: a pixel of a row, or a row of a picture.
#[inline(always)]
fn box_blur(from: &[u8], to: &mut [u8], sums: &mut [i32], radius: usize) {
    let length = sums.len();
    let last = from.len() / length - 1;
    let item = |index: usize| &from[index.min(last) * length..][..length];
    let add = |sums: &mut [i32], index: usize, times: i32| {
        sums.iter_mut().zip(item(index)).for_each(|(sum, &level)| *sum += i32::from(level) * times);
    };
    sums.fill(0);
    add(sums, 0, radius as i32 + 1);
    (1..=radius.min(last)).for_each(|index| add(sums, index, 1));
    add(sums, last, radius.saturating_sub(last) as i32);

    let reciprocal = (1 << 40) / (2 * radius as u64 + 1);
    for (index, blurred) in to.chunks_exact_mut(length).enumerate() {
        for (level, &sum) in blurred.iter_mut().zip(&*sums) {
            *level = ((sum as u64 * reciprocal + (1 << 39)) >> 40) as u8;
        }
        add(sums, index + radius + 1, 1);
        add(sums, index.saturating_sub(radius), -1);
    }
}
