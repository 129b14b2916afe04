//! Stand-ins for Java's drawables, so that the engine chooses among them by its own rules.

use alight_core::{Image, PixelFormat};

/// The red of a stand-in, which is one transparent pixel. Green is the part and blue the role.
const MARK: u8 = 0xa1;

/// The numbers are the places in Java's `Part.drawables`.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    Placeholder = 0,
    Error = 1,
    Fallback = 2,
}

impl Role {
    pub(crate) fn stand_in(self, part: u8) -> Image {
        Image::solid([MARK, part, self as u8, 0])
    }
}

/// The part and the role, if `image` is a stand-in.
pub(super) fn stood_for(image: &Image) -> Option<(i32, i32)> {
    // Reading the pixels of a loaded picture would copy them out of its bitmap.
    if image.size().area() != 1 || image.pixel_format() != PixelFormat::Rgba8 {
        return None;
    }
    match *image.pixels() {
        [MARK, part, role, 0] => Some((part.into(), role.into())),
        _ => None,
    }
}
