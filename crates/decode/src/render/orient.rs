//! The eight ways to turn and mirror a picture without touching a pixel's value.

use alight_core::{DecodeRequest, Error, Orientation, Size};

use super::raster::Raster;

/// Rows that are transposed together, so that both sides stay in the cache.
const BAND: usize = 16;

/// Mirrors the stored pixels, then swaps their rows and columns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Turn {
    mirror_across: bool,
    mirror_down: bool,
    transpose: bool,
}

impl Turn {
    pub(super) fn apply(self, size: Size) -> Size {
        if self.transpose { size.transposed() } else { size }
    }

    /// This turn, followed by clockwise quarter turns.
    pub(super) fn then_quarters(self, quarters: u8) -> Self {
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
