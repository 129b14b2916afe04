//! From a lossy picture's luma and half-size chroma to RGBA.

use super::vp8::Frame;
use crate::pixels::{high_product, kernels};

/// Makes full-size rows, interpolating the chroma as libwebp and browsers do.
pub(super) struct Upsampler {
    /// One row of U and one of V in quarters of a level, each with its end samples repeated.
    blended: [Vec<u16>; 2],
    /// U and V for each pixel.
    pairs: Vec<[u8; 2]>,
}

impl Upsampler {
    pub(super) fn new(width: u32) -> Self {
        let samples = width.div_ceil(2) as usize;
        Self {
            blended: [vec![0; samples + 2], vec![0; samples + 2]],
            pairs: vec![[0; 2]; samples * 2],
        }
    }

    /// Fills `rgba` with row `y`, which must be among the frame's newest.
    pub(super) fn write_row(&mut self, frame: &Frame<'_>, y: usize, rgba: &mut [u8]) {
        let last = (frame.size().height as usize - 1) / 2;
        let far =
            if y.is_multiple_of(2) { (y / 2).saturating_sub(1) } else { (y / 2 + 1).min(last) };
        upsample(self, frame.chroma.row(y / 2), frame.chroma.row(far));
        to_rgba(frame.luma.row(y), self.pairs.as_flattened(), rgba);
    }
}

kernels! {
    /// Each pixel takes three quarters from the nearer sample, down and then across.
    fn upsample(upsampler: &mut Upsampler, near: &[u8], far: &[u8]) {
        let Upsampler { blended: [u, v], pairs } = upsampler;
        let count = pairs.len() / 2;
        let rows = near.as_chunks().0[..count].iter().zip(far.as_chunks().0);
        for ((u, v), (&near, &far)) in u[1..].iter_mut().zip(&mut v[1..]).zip(rows) {
            let (near, far) = (u16::from_le_bytes(near), u16::from_le_bytes(far));
            (*u, *v) = (3 * (near & 255) + (far & 255), 3 * (near >> 8) + (far >> 8));
        }
        for row in [&mut *u, &mut *v] {
            (row[0], row[count + 1]) = (row[1], row[count]);
        }
        let pixels = pairs.as_flattened_mut().as_chunks_mut::<4>().0;
        for (two, (u, v)) in pixels.iter_mut().zip(u.array_windows().zip(v.array_windows())) {
            *two = (interpolate(u) | interpolate(v) << 8).to_le_bytes();
        }
    }

    /// BT.601 with studio levels, in 16-bit lanes with 64ths of a level. `chroma` has U and V in pairs.
    pub(super) fn to_rgba(luma: &[u8], chroma: &[u8], rgba: &mut [u8]) {
        let samples = luma.iter().zip(chroma.as_chunks().0);
        for (pixel, (&luma, &pair)) in rgba.as_chunks_mut().0.iter_mut().zip(samples) {
            let times = |centred: i16, factor: f32| high_product(centred, (factor * 16384.0) as i16);
            let pair = u16::from_le_bytes(pair) ^ 0x8080;
            let (u, v) = ((pair << 8) as i16, (pair & 0xff00) as i16);
            // Luma is centred too, and 8,379 is what its middle stands for, with a half for rounding.
            let grey = times((i16::from(luma) - 128) << 8, 1.164_384) + 8_379;
            let level = |offset: i16| (grey.saturating_add(offset) >> 6).clamp(0, 255) as u32;
            let red = level(times(v, 1.596_027));
            let green = level(times(u, -0.391_762) + times(v, -0.812_968));
            let blue = level(2 * times(u, 1.008_616));
            *pixel = (red | green << 8 | blue << 16 | 255 << 24).to_le_bytes();
        }
    }
}

/// The levels of the two pixels that share the middle sample, in the first byte and the third.
#[inline(always)]
fn interpolate(&[left, middle, right]: &[u16; 3]) -> u32 {
    u32::from((3 * middle + left + 8) >> 4) | u32::from((3 * middle + right + 8) >> 4) << 16
}
