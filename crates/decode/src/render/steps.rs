//! Carries out one transformation.

use alight_core::{
    DecodeRequest, Error, ErrorKind, Layout, PixelFormat, Transform, Transformation,
};

use super::blur::blur;
use super::corners::round_corners;
use super::framing::{Framing, Point, sides};
use super::orient::orient;
use super::raster::{Raster, unknown};
use super::resize::resize;
use super::rotate::{rotate, rotated_point};
use crate::pixels::allocate;

pub(super) fn validate(transform: &Transform) -> Result<(), Error> {
    let message = match *transform {
        Transform::Rotate(degrees) if !degrees.is_finite() => {
            format!("cannot rotate by {degrees} degrees: the angle must be finite")
        }
        Transform::Blur(sigma) if !sigma.is_finite() || sigma < 0.0 => {
            format!("cannot blur by {sigma} pixels: the amount must be finite and not negative")
        }
        _ => return Ok(()),
    };
    Err(Error::new(ErrorKind::InvalidInput, message))
}

/// `focus` follows the focal point from step to step.
pub(super) fn apply(
    raster: Raster,
    transform: &Transform,
    focus: &mut Point,
    request: &DecodeRequest,
) -> Result<Raster, Error> {
    let mut framing = Framing::whole(raster.size, *focus);
    let extent = sides(raster.size);
    let is_done = framing.absorb(transform, request.options().size);
    let raster = orient(resize(raster, extent, &framing, request)?, framing.turn, request)?;
    *focus = framing.framed_focus();
    match transform {
        _ if is_done => Ok(raster),
        Transform::CircleCrop => Ok(round_corners(raster, u32::MAX)),
        Transform::RoundedCorners(radius) => Ok(round_corners(raster, *radius)),
        Transform::Rotate(degrees) => {
            *focus = rotated_point(*focus, sides(raster.size), *degrees);
            rotate(raster, *degrees, request)
        }
        Transform::Blur(sigma) => blur(raster, *sigma, request),
        Transform::Custom(custom) => apply_custom(raster, &**custom, request),
        other => Err(unknown(other)),
    }
}

fn apply_custom(
    raster: Raster,
    custom: &dyn Transformation,
    request: &DecodeRequest,
) -> Result<Raster, Error> {
    let image = raster.into_image(PixelFormat::Rgba8, request)?;
    let image = custom.transform(image, request.transform_context())?;
    if image.pixel_format() != PixelFormat::Rgba8 {
        let (name, format) = (custom.cache_key(), image.pixel_format());
        let message = format!("the transformation {name} gave {format:?} pixels, not Rgba8");
        return Err(Error::new(ErrorKind::InvalidInput, message));
    }
    // The transformation may keep or share its image, so later steps must not write to it.
    let mut pixels = allocate(request, image.size(), 4)?;
    pixels.copy_from_slice(image.pixels());
    Raster::new(pixels, image.size(), Layout::Rgba)
}
