//! The eight ways to turn and mirror a picture without touching a pixel's value.

use alight_core::{DecodeRequest, Error, Orientation, Region, Size};

use super::framing::Point;
use super::raster::Raster;

/// Rows that are transposed together, so that both sides stay in the cache.
const BAND: usize = 16;

/// Mirrors the stored pixels, then swaps their rows and columns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Turn {
    mirror_across: bool,
    mirror_down: bool,
    transpose: bool,
}

impl Turn {
    pub(crate) fn apply(self, size: Size) -> Size {
        if self.transpose { size.transposed() } else { size }
    }

    /// Where a region of the turned picture lies in the `stored` one, which must hold all of it.
    pub(crate) fn stored_region(self, region: Region, stored: Size) -> Region {
        let size = self.apply(region.size);
        let Size { width: left, height: top } = self.apply(Size::new(region.left, region.top));
        Region {
            left: if self.mirror_across { stored.width - size.width - left } else { left },
            top: if self.mirror_down { stored.height - size.height - top } else { top },
            size,
        }
    }

    pub(super) fn stored_point(self, (x, y): Point) -> Point {
        self.mirrored(if self.transpose { (y, x) } else { (x, y) })
    }

    pub(super) fn turned_point(self, stored: Point) -> Point {
        let (x, y) = self.mirrored(stored);
        if self.transpose { (y, x) } else { (x, y) }
    }

    fn mirrored(self, (x, y): Point) -> Point {
        (if self.mirror_across { 1.0 - x } else { x }, if self.mirror_down { 1.0 - y } else { y })
    }

    /// This turn, followed by a swap of left and right.
    #[cfg(any(feature = "avif", feature = "heic"))]
    pub(crate) fn then_mirror(mut self) -> Self {
        self.mirror_across ^= !self.transpose;
        self.mirror_down ^= self.transpose;
        self
    }

    #[cfg(any(feature = "avif", feature = "heic"))]
    pub(crate) fn orientation(self) -> Orientation {
        (1..=8).map(Orientation::from_exif).find(|&exif| self == exif.into()).unwrap_or_default()
    }

    /// This turn, followed by clockwise quarter turns.
    pub(crate) fn then_quarters(self, quarters: u8) -> Self {
        // A quarter turn mirrors what is now top to bottom, and transposes.
        (0..quarters).fold(self, |turn, _| Self {
            mirror_across: turn.mirror_across ^ turn.transpose,
            mirror_down: turn.mirror_down ^ !turn.transpose,
            transpose: !turn.transpose,
        })
    }
}

impl From<Orientation> for Turn {
    fn from(orientation: Orientation) -> Self {
        let exif = orientation.to_exif();
        Self {
            mirror_across: matches!(exif, 2 | 3 | 7 | 8),
            mirror_down: matches!(exif, 3 | 4 | 6 | 7),
            transpose: exif >= 5,
        }
    }
}

pub(super) fn orient(
    mut raster: Raster,
    turn: Turn,
    request: &DecodeRequest,
) -> Result<Raster, Error> {
    let (width, height) = (raster.size.width as usize, raster.size.height as usize);
    if !turn.transpose {
        let pixels = raster.pixels.as_chunks_mut::<4>().0;
        if turn.mirror_down {
            pixels.reverse();
        }
        // Reversing the whole buffer has mirrored the rows too.
        if turn.mirror_across != turn.mirror_down {
            pixels.chunks_exact_mut(width).for_each(<[_]>::reverse);
        }
        return Ok(raster);
    }

    let mut turned = raster.blank(raster.size.transposed(), request)?;
    let (source, target) = (raster.pixels.as_chunks::<4>().0, turned.pixels.as_chunks_mut().0);
    for start in (0..height).step_by(BAND) {
        for (row, line) in target.chunks_exact_mut(height).enumerate() {
            let x = if turn.mirror_across { width - 1 - row } else { row };
            for (column, pixel) in (start..).zip(&mut line[start..height.min(start + BAND)]) {
                let y = if turn.mirror_down { height - 1 - column } else { column };
                *pixel = source[y * width + x];
            }
        }
    }
    Ok(turned)
}
