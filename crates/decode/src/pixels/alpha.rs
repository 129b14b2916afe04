//! Straight and premultiplied alpha, on RGBA bytes.

use fast_image_resize::MulDiv;
use fast_image_resize::images::TypedImage;
use fast_image_resize::pixels::U8x4;

/// Pixels are taken in runs of this many bytes, which fit the first-level cache.
const RUN: usize = 16 << 10;

pub(crate) fn is_opaque(rgba: &[u8]) -> bool {
    // No early exit inside a run, so that it compiles to SIMD.
    rgba.chunks(RUN).all(|run| {
        let pixels = run.as_chunks().0.iter();
        pixels.fold(u32::MAX, |all, pixel| all & u32::from_le_bytes(*pixel)) >> 24 == 255
    })
}

pub(crate) fn premultiply(rgba: &mut [u8]) {
    let simd = MulDiv::new();
    for mut run in translucent_runs(rgba) {
        simd.multiply_alpha_inplace_typed(&mut run).expect("RGBA has alpha");
    }
}

pub(crate) fn unpremultiply(rgba: &mut [u8]) {
    let simd = MulDiv::new();
    for mut run in translucent_runs(rgba) {
        simd.divide_alpha_inplace_typed(&mut run).expect("RGBA has alpha");
    }
}

/// A sharp filter overshoots, and a premultiplied colour above its alpha would glow when blended.
pub(crate) fn clamp_to_alpha(rgba: &mut [u8]) {
    for pixel in rgba.as_chunks_mut::<4>().0 {
        let alpha = pixel[3];
        *pixel = pixel.map(|channel| channel.min(alpha));
    }
}

fn translucent_runs(rgba: &mut [u8]) -> impl Iterator<Item = TypedImage<'_, U8x4>> {
    rgba.chunks_mut(RUN).filter(|run| !is_opaque(run)).map(|run| {
        TypedImage::from_buffer(run.len() as u32 / 4, 1, run).expect("the run holds its pixels")
    })
}
