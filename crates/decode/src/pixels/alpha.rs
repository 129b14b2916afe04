//! Straight and premultiplied alpha, on RGBA bytes.

use super::kernels;

/// Pixels are taken in runs of this many bytes, which fit the first-level cache.
const RUN: usize = 16 << 10;

pub(crate) fn is_opaque(rgba: &[u8]) -> bool {
    // No early exit inside a run, so that it compiles to SIMD.
    rgba.chunks(RUN).all(|run| {
        let pixels = run.as_chunks().0.iter();
        pixels.fold(u32::MAX, |all, pixel| all & u32::from_le_bytes(*pixel)) >> 24 == 255
    })
}

kernels! {
    pub(crate) fn premultiply(rgba: &mut [u8]) {
        map_translucent_runs(rgba, |colour, alpha| {
            // This is the product over 255, rounded, without a division.
            let product = colour * alpha + 128;
            (product + (product >> 8)) >> 8
        });
    }

    pub(crate) fn unpremultiply(rgba: &mut [u8]) {
        map_translucent_runs(rgba, |colour, alpha| {
            let factor = if alpha == 0 { 0.0 } else { 255.0 / alpha as f32 };
            // At 2^23 a float's low bits are its rounded value. A cast would not be vectorised.
            ((colour as f32 * factor).min(255.0) + 8_388_608.0).to_bits() & 255
        });
    }
}

/// A sharp filter overshoots, and a premultiplied colour above its alpha would glow when blended.
pub(crate) fn clamp_to_alpha(rgba: &mut [u8]) {
    for pixel in rgba.as_chunks_mut::<4>().0 {
        let alpha = pixel[3];
        *pixel = pixel.map(|channel| channel.min(alpha));
    }
}

/// Replaces each colour by `map` of it and its alpha, which must leave opaque pixels as they are.
#[inline(always)]
fn map_translucent_runs(rgba: &mut [u8], map: impl Fn(u32, u32) -> u32) {
    for run in rgba.chunks_mut(RUN).filter(|run| !is_opaque(run)) {
        for pixel in run.as_chunks_mut().0 {
            let word = u32::from_le_bytes(*pixel);
            let colour = |shift: u32| map(word >> shift & 255, word >> 24) << shift;
            *pixel = (colour(0) | colour(8) | colour(16) | word & 255 << 24).to_le_bytes();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_colour_and_alpha_is_converted_to_the_nearest_level() {
        let pairs = || (0..=255_u8).flat_map(|alpha| (0..=255_u8).map(move |level| (level, alpha)));
        let all = Vec::from_iter(pairs().flat_map(|(level, alpha)| [level, level, level, alpha]));
        let (mut multiplied, mut divided) = (all.clone(), all);
        premultiply(&mut multiplied);
        unpremultiply(&mut divided);
        let results = multiplied.chunks(4).zip(divided.chunks(4));
        for ((level, alpha), (multiplied, divided)) in pairs().zip(results) {
            let share = f64::from(alpha) / 255.0;
            let quotient = if alpha == 0 { 0.0 } else { (f64::from(level) / share).min(255.0) };
            for (pixel, exact) in [(multiplied, f64::from(level) * share), (divided, quotient)] {
                assert_eq!(pixel[1..], [pixel[0], pixel[0], alpha]);
                assert!((f64::from(pixel[0]) - exact).abs() <= 0.501, "{level} {alpha}");
            }
        }
    }
}
