//! Folds scaling, crops and quarter turns into one resize and one turn.

use alight_core::{
    DecodeOptions, Downsample, Error, ErrorKind, Orientation, Region, Size, Transform,
};

use super::orient::Turn;

/// A position, in shares of a picture's width and height.
pub(super) type Point = (f64, f64);

/// Which part of a picture is kept, at what size, and how it is then turned. All is measured before
/// the turn.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Framing {
    /// Where the kept part begins.
    pub(crate) start: Point,
    /// The share of the width and of the height that is kept.
    pub(crate) kept: (f64, f64),
    /// The size that this part is scaled to.
    pub(crate) size: Size,
    pub(super) turn: Turn,
    /// What crops keep nearest their middle.
    focus: Point,
    /// The whole picture, for its true shape.
    source: Size,
}

impl Framing {
    /// Keeps a picture as it is.
    pub(super) fn whole(size: Size, focus: Point) -> Self {
        let turn = Turn::default();
        Self { start: (0.0, 0.0), kept: (1.0, 1.0), size, turn, focus, source: size }
    }

    /// The framing for a `region` of an upright picture, whose stored size is `source`, and the
    /// transformations that are still to do after it.
    pub(crate) fn plan(
        source: Size,
        orientation: Orientation,
        region: Option<Region>,
        options: &DecodeOptions,
    ) -> Result<(Self, &[Transform]), Error> {
        let turn = Turn::from(orientation);
        let upright = turn.apply(source);
        let region = region.map_or(Ok(upright.into()), |region| inside(region, upright))?;
        let mut of_region = options.clone();
        of_region.region = None;
        let size = turn.apply(of_region.scaled_size(region.size));

        let stored = turn.stored_region(region, source);
        let (width, height) = sides(source);
        let start = (f64::from(stored.left) / width, f64::from(stored.top) / height);
        let kept = (f64::from(stored.size.width) / width, f64::from(stored.size.height) / height);
        let (x, y) = options.focal_point.unwrap_or((0.5, 0.5));
        let (x, y) = turn.stored_point((x.into(), y.into()));
        let focus = (start.0 + x * kept.0, start.1 + y * kept.1);

        let mut framing = Self { start, kept, size, turn, focus, source };
        let mut later = &options.transforms[..];
        while let [first, rest @ ..] = later
            && framing.absorb(first, options.size)
        {
            later = rest;
        }
        Ok((framing, later))
    }

    /// The same framing, for pixels that show only `part` of the stored picture.
    pub(super) fn relative_to(mut self, part: Region) -> Self {
        let (whole, size) = (sides(self.source), sides(part.size));
        let rebase = |(x, y): Point| {
            let across = (x * whole.0 - f64::from(part.left)) / size.0;
            (across, (y * whole.1 - f64::from(part.top)) / size.1)
        };
        self.start = rebase(self.start);
        self.focus = rebase(self.focus);
        self.kept = (self.kept.0 * whole.0 / size.0, self.kept.1 * whole.1 / size.1);
        self.source = part.size;
        self
    }

    /// Where the focal point lies in the result.
    pub(super) fn framed_focus(&self) -> Point {
        let x = (self.focus.0 - self.start.0) / self.kept.0;
        let y = (self.focus.1 - self.start.1) / self.kept.1;
        self.turn.turned_point((x, y))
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
        let kept = (self.kept.0 / too_wide.max(1.0), self.kept.1 * too_wide.min(1.0));
        let around = |focus: f64, new: f64, start: f64, old: f64| {
            (focus - new / 2.0).min(start + old - new).max(start)
        };
        self.start = (
            around(self.focus.0, kept.0, self.start.0, self.kept.0),
            around(self.focus.1, kept.1, self.start.1, self.kept.1),
        );
        self.kept = kept;
        self.size = wanted;
    }
}

/// The part of `region` that an upright picture has.
pub(crate) fn inside(region: Region, upright: Size) -> Result<Region, Error> {
    region.within(upright).ok_or_else(|| {
        let message = format!("the region {region} has no pixel of a picture of {upright}");
        Error::new(ErrorKind::InvalidInput, message)
    })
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
        let (framing, later) =
            Framing::plan(Size::new(400, 100), Orientation::default(), None, &options).unwrap();
        assert_eq!((framing.size, framing.kept), (Size::new(20, 10), (0.5, 1.0)));
        assert_eq!(later, [Transform::Blur(1.0)]);
    }
}
