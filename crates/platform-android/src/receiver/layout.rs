//! From a view's layout to the size of its picture.

use alight_core::{Size, TargetSize};

const WRAP_CONTENT: i32 = -2;

/// What Java reports of a view when a request is bound, and after each layout that changes it.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    sides: [Side; 2],
    is_laid_out: bool,
    longer_screen_side: i32,
}

/// The width or the height: as the layout parameters ask, and as last laid out.
#[derive(Clone, Copy)]
struct Side {
    parameter: i32,
    measured: i32,
    padding: i32,
}

impl Side {
    fn wraps(self) -> bool {
        self.parameter == WRAP_CONTENT
    }
}

impl Layout {
    /// In the order of Java's `ViewReceiver.layout`.
    pub(crate) fn new(facts: [i32; 8]) -> Self {
        let side = |at: usize| Side {
            parameter: facts[at],
            measured: facts[at + 1],
            padding: facts[at + 2],
        };
        Self { sides: [side(0), side(3)], is_laid_out: facts[6] != 0, longer_screen_side: facts[7] }
    }

    /// Whether the view takes its width or height from the picture.
    pub(super) fn wraps(self) -> bool {
        self.sides.iter().any(|side| side.wraps())
    }

    pub(super) fn size(self, crops: bool) -> TargetSize {
        match self.sides.map(|side| self.length(side, crops)) {
            [Some(width), Some(height)] => Size::new(width, height).into(),
            _ => TargetSize::Unknown,
        }
    }

    /// The size after a new layout. A side that wraps the picture only echoes it, so following that
    /// side alone could load for ever.
    pub(super) fn size_after(self, before: TargetSize, crops: bool) -> TargetSize {
        let [across, down] = self.sides;
        match (before, self.size(crops)) {
            (TargetSize::Pixels(old), TargetSize::Pixels(new))
                if (across.wraps() || old.width == new.width)
                    && (down.wraps() || old.height == new.height) =>
            {
                before
            }
            (_, size) => size,
        }
    }

    fn length(self, side: Side, crops: bool) -> Option<u32> {
        let positive = |length: i32| u32::try_from(length).ok().filter(|&length| length > 0);
        let inside = |length: i32| positive(length.saturating_sub(side.padding.max(0)));
        let unbounded = positive(self.longer_screen_side).filter(|_| side.wraps());
        // What a wrapping side measures is the last picture, which says nothing about the next.
        // But a crop needs a shape, and such a view usually sets its own.
        inside(side.parameter)
            .or(unbounded.filter(|_| !crops))
            .or(inside(side.measured))
            .or(unbounded.filter(|_| self.is_laid_out))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MATCH_PARENT: i32 = -1;

    /// A view with 10 pixels of padding each way, on a screen of 800.
    fn view(parameters: (i32, i32), measured: Option<(i32, i32)>) -> Layout {
        let (width, height) = measured.unwrap_or_default();
        Layout::new([
            parameters.0,
            width,
            10,
            parameters.1,
            height,
            10,
            measured.is_some().into(),
            800,
        ])
    }

    #[test]
    fn a_fixed_side_beats_a_measured_one_and_neither_counts_padding() {
        assert_eq!(view((60, MATCH_PARENT), Some((99, 40))).size(false), (50, 30).into());
        assert_eq!(view((60, MATCH_PARENT), None).size(false), TargetSize::Unknown);
        assert_eq!(view((0, 40), Some((110, 40))).size(false), (100, 30).into());
    }

    #[test]
    fn a_wrapping_side_is_unbounded_unless_a_crop_needs_its_shape() {
        let wrapping = |measured| view((60, WRAP_CONTENT), measured);
        assert_eq!(wrapping(Some((60, 30))).size(false), (50, 800).into());
        assert_eq!(wrapping(Some((60, 30))).size(true), (50, 20).into());
        assert_eq!(wrapping(Some((60, 10))).size(true), (50, 800).into());
        assert_eq!(wrapping(None).size(true), TargetSize::Unknown);
    }

    #[test]
    fn a_wrapping_side_is_followed_only_along_with_the_other() {
        let after = |measured| {
            view((MATCH_PARENT, WRAP_CONTENT), Some(measured)).size_after((50, 50).into(), true)
        };
        assert_eq!(after((60, 35)), (50, 50).into());
        assert_eq!(after((90, 90)), (80, 80).into());
    }
}
