//! Copies pixels into and out of bitmaps.
#![allow(unsafe_code, reason = "Java reads and writes the pixels where they are")]

use std::borrow::Cow;

use alight_core::{Image, PixelFormat, Size};
use jni::Env;
use jni::errors::Result;
use jni::objects::JObject;

use crate::java::Callbacks;

/// A new software bitmap, marked as opaque if it is.
pub(crate) fn make_bitmap<'a>(env: &mut Env<'a>, image: &Image) -> Result<JObject<'a>> {
    let pixels = premultiplied(image);
    let is_565 = image.pixel_format() == PixelFormat::Rgb565;
    let width = image.width().cast_signed();
    let height = image.height().cast_signed();
    // SAFETY: the pixels outlive the call, which only reads the buffer and does not keep it.
    let buffer = unsafe { env.new_direct_byte_buffer(pixels.as_ptr().cast_mut(), pixels.len()) }?;
    Callbacks::make_bitmap(env, &buffer, width, height, is_565, is_565 || is_opaque(&pixels))
}

/// Fills `into`, which has the bitmap's size, with RGB565 or premultiplied RGBA.
pub(crate) fn read_bitmap(
    env: &mut Env<'_>,
    bitmap: &JObject<'_>,
    into: &mut [u8],
    is_565: bool,
) -> Result<()> {
    // SAFETY: `into` is borrowed alone for the call, which does not keep the buffer.
    let buffer = unsafe { env.new_direct_byte_buffer(into.as_mut_ptr(), into.len()) }?;
    Callbacks::read_bitmap(env, bitmap, &buffer, is_565)
}

/// The size of a bitmap, or of Java's `PlatformPicture`.
pub(crate) fn size_of(env: &mut Env<'_>, object: &JObject<'_>) -> Result<Size> {
    let mut sides = [0; 2];
    Callbacks::size_of(env, object)?.get_region(env, 0, &mut sides)?;
    Ok(Size::new(sides[0].unsigned_abs(), sides[1].unsigned_abs()))
}

/// It looks at a stretch of pixels at a time, which the compiler can do in parallel.
fn is_opaque(rgba: &[u8]) -> bool {
    let least_alpha =
        |stretch: &[[u8; 4]]| stretch.iter().fold(255, |alpha, pixel| alpha & pixel[3]);
    rgba.as_chunks().0.chunks(1024).all(|stretch| least_alpha(stretch) == 255)
}

/// Loads arrive premultiplied. Placeholders among the loader's default options may not.
fn premultiplied(image: &Image) -> Cow<'_, [u8]> {
    let mut pixels = Cow::from(image.pixels());
    if image.pixel_format() == PixelFormat::Rgba8 {
        for [colours @ .., alpha] in pixels.to_mut().as_chunks_mut::<4>().0 {
            *colours = colours.map(|c| ((u16::from(c) * u16::from(*alpha) + 127) / 255) as u8);
        }
    }
    pixels
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn straight_alpha_is_multiplied_in() {
        assert_eq!(*premultiplied(&Image::solid([255, 100, 0, 128])), [128, 50, 0, 128]);
    }

    #[test]
    fn one_pixel_that_is_not_opaque_is_found() {
        let mut pixels = [0, 0, 0, 255].repeat(3000);
        assert!(is_opaque(&pixels));
        *pixels.last_mut().unwrap() = 254;
        assert!(!is_opaque(&pixels));
    }
}
