//! Folds scaling, crops and quarter turns into one resize and one turn.

use alight_core::{DecodeOptions, Downsample, Orientation, Size, Transform};

use super::orient::Turn;

/// Which part of a picture is kept, at what size, and how it is then turned. Crops are centred,
/// so they do not care whether a turn comes before or after them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Framing {
    /// The share of the width and of the height that is kept, around the centre.
    pub(crate) kept: (f64, f64),
    /// The size of that part, before the turn.
    pub(crate) size: Size,
    pub(super) turn: Turn,
    /// The whole picture, for its true shape.
    source: Size,
}

impl Framing {
    /// Keeps a picture as it is.
    pub(super) fn whole(size: Size) -> Self {
        Self { kept: (1.0, 1.0), size, turn: Turn::default(), source: size }
    }

    /// The framing for a stored picture, and the transformations that are still to do after it.
    pub(crate) fn plan(
        source: Size,
        orientation: Orientation,
        options: &DecodeOptions,
    ) -> (Self, &[Transform]) {
        let size = orientation.apply(options.scaled_size(orientation.apply(source)));
        let mut framing = Self { size, turn: orientation.into(), ..Self::whole(source) };
        let mut later = &options.transforms[..];
        while let [first, rest @ ..] = later
            && framing.absorb(first, options.size)
        {
            later = rest;
        }
        (framing, later)
    }

    /// Takes on what it can of `transform`, and says whether that was all of it.
    pub(super) fn absorb(&mut self, transform: &Transform, wanted: Option<Size>) -> bool {
        let wanted = wanted.map_or(self.size, |wanted| {
            self.turn.apply(Size::new(wanted.width.max(1), wanted.height.max(1)))
        });
        match transform {
            Transform::CenterCrop => self.crop(wanted),
            Transform::FitCenter => self.size = Downsample::FitCenter.apply(self.size, wanted),
            Transform::CenterInside => {
                self.size = Downsample::CenterInside.apply(self.size, wanted);
            }
            Transform::Rotate(degrees) if degrees % 90.0 == 0.0 => {
                self.turn = self.turn.then_quarters((degrees.rem_euclid(360.0) / 90.0) as u8);
            }
            Transform::CircleCrop => {
                let side = wanted.width.min(wanted.height);
                self.crop(Size::new(side, side));
                return false;
            }
            _ => return false,
        }
        true
    }

    fn crop(&mut self, wanted: Size) {
        let (source, (width, height)) = (sides(self.source), sides(wanted));
        let too_wide = (source.0 * self.kept.0 * height) / (source.1 * self.kept.1 * width);
        self.kept = (self.kept.0 / too_wide.max(1.0), self.kept.1 * too_wide.min(1.0));
        self.size = wanted;
    }
}

pub(super) fn sides(size: Size) -> (f64, f64) {
    (size.width.into(), size.height.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_turn_and_a_crop_fold_into_one_resize_and_the_rest_waits() {
        let mut options = DecodeOptions::default();
        options.size = Some(Size::new(10, 20));
        options.transforms =
            vec![Transform::Rotate(90.0), Transform::CenterCrop, Transform::Blur(1.0)];
        let (framing, later) = Framing::plan(Size::new(400, 100), Orientation::default(), &options);
        assert_eq!((framing.size, framing.kept), (Size::new(20, 10), (0.5, 1.0)));
        assert_eq!(later, [Transform::Blur(1.0)]);
    }
}
