//! Keeps the steps before a crop from working on a vast picture that the crop then throws away.
//!
//! A strip of 5 by 5839 covers 750 by 750 only at 750 by 875,850. Enlarging adds no detail, so the
//! steps can run at a smaller scale, with their lengths scaled to match, and the crop enlarges the
//! part that it keeps.

use std::borrow::Cow;

use alight_core::{Size, Transform};

use super::framing::{Framing, sides};
use super::rotate::bounds;

/// Steps run at the result's scale while they need at most this many times its pixels.
const TOLERATED_EXCESS: f64 = 16.0;
/// A step with fewer pixels is cheap, whatever the result's size.
const CHEAP_AREA: f64 = 1e6;

impl Framing {
    /// Lowers the size if the steps before a crop would dwarf both the result and the `detail` pixels
    /// that the picture has. Gives the steps that then have the same effect as `later`.
    pub(crate) fn economise<'a>(
        &mut self,
        later: &'a [Transform],
        wanted: Option<Size>,
        detail: u64,
    ) -> Cow<'a, [Transform]> {
        let is_crop =
            |step: &Transform| matches!(step, Transform::CenterCrop | Transform::CircleCrop);
        let (Some(crop), Some(wanted)) = (later.iter().position(is_crop), wanted) else {
            return later.into();
        };
        let area = |(width, height): (f64, f64)| width * height;
        let start = sides(self.size);
        let largest = area(later[..crop].iter().fold(start, |size, step| match step {
            Transform::Rotate(degrees) => bounds(size, *degrees),
            _ => size,
        }));
        let result = wanted.area() as f64;
        if crop == 0 || largest <= (result * TOLERATED_EXCESS).max(CHEAP_AREA).max(detail as f64) {
            return later.into();
        }
        // The crop keeps most of what a rotation makes, which must therefore be as fine as the result.
        let is_rotated = largest > 2.0 * area(start);
        let budget = (result * if is_rotated { 2.0 } else { 0.5 }).max(detail as f64);
        // The shorter side is a whole number of pixels, so that the shape stays true.
        let shorter = start.0.min(start.1);
        let ideal = shorter * (budget / largest).sqrt();
        let scale =
            if ideal < 2.0 && is_rotated { ideal } else { ideal.round().max(1.0) } / shorter;
        let side = |length: f64| ((length * scale).round() as u32).max(1);
        self.size = Size::new(side(start.0), side(start.1));

        let mut steps = later.to_vec();
        for step in &mut steps[..crop] {
            match step {
                Transform::Blur(sigma) => *sigma *= scale as f32,
                Transform::RoundedCorners(radius) => {
                    *radius = (f64::from(*radius) * scale).round() as u32;
                }
                _ => {}
            }
        }
        steps.into()
    }
}
