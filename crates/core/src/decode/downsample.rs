//! From the source's size and the wanted size to the decoded size.

use crate::size::Size;

/// How a picture is scaled towards the wanted size, before any transformation. All keep its shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Downsample {
    /// The largest size that fits inside, never enlarged.
    CenterInside,
    /// The largest size that fits inside, enlarged if need be.
    FitCenter,
    /// The smallest size that covers, enlarged if need be.
    CenterOutside,
    /// Halved for as long as it still covers.
    AtLeast,
    /// Halved until it fits inside.
    AtMost,
    /// The picture's own size.
    None,
}

impl Downsample {
    /// The size that `source` gets for `wanted`. Sides round half up and are at least 1.
    ///
    /// ```
    /// # use alight_core::{Downsample, Size};
    /// let fitted = Downsample::CenterInside.apply(Size::new(800, 100), Size::new(100, 100));
    /// assert_eq!(fitted, Size::new(100, 13));
    /// ```
    pub fn apply(self, source: Size, wanted: Size) -> Size {
        let across = (u64::from(wanted.width.max(1)), u64::from(source.width));
        let down = (u64::from(wanted.height.max(1)), u64::from(source.height));
        // Fractions, not floats, so that halves round the same way everywhere.
        let (fit, cover) = match across.0 * down.1 <= down.0 * across.1 {
            true => (across, down),
            false => (down, across),
        };
        let (numerator, denominator) = match self {
            Self::CenterInside if fit.0 < fit.1 => fit,
            Self::CenterInside | Self::None => (1, 1),
            Self::FitCenter => fit,
            Self::CenterOutside => cover,
            Self::AtLeast => (1, 1 << (cover.1 / cover.0).max(1).ilog2()),
            Self::AtMost => (1, fit.1.div_ceil(fit.0).next_power_of_two()),
        };
        source.scaled(numerator, denominator)
    }
}

#[cfg(test)]
mod tests {
    use super::Downsample::*;
    use super::*;

    #[test]
    fn each_strategy_scales_as_its_name_says() {
        let sizes = |source: (u32, u32)| {
            [CenterInside, FitCenter, CenterOutside, AtLeast, AtMost, None]
                .map(|strategy| strategy.apply(source.into(), Size::new(60, 60)).to_string())
        };
        assert_eq!(sizes((600, 250)), ["60x25", "60x25", "144x60", "150x63", "38x16", "600x250"]);
        assert_eq!(sizes((20, 30)), ["20x30", "40x60", "60x90", "20x30", "20x30", "20x30"]);
    }

    #[test]
    fn sides_round_half_up_and_never_vanish() {
        assert_eq!(FitCenter.apply(Size::new(606, 606), Size::new(500, 500)), Size::new(500, 500));
        assert_eq!(CenterInside.apply(Size::new(40, 5), Size::new(20, 20)), Size::new(20, 3));
        assert_eq!(CenterInside.apply(Size::new(9000, 1), Size::new(9, 9)), Size::new(9, 1));
    }
}
