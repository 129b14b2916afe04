//! A rectangle of a picture.

use std::fmt;

use crate::size::Size;

/// A rectangle of a picture, in its own pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Region {
    /// The first column.
    pub left: u32,
    /// The first row.
    pub top: u32,
    /// The number of columns and rows.
    pub size: Size,
}

impl Region {
    /// `width` by `height` pixels, from the pixel at `left` and `top`.
    pub const fn new(left: u32, top: u32, width: u32, height: u32) -> Self {
        Self { left, top, size: Size::new(width, height) }
    }

    /// The part of it that lies in a picture of `size`, if any does.
    pub fn within(self, size: Size) -> Option<Self> {
        let width = self.size.width.min(size.width.saturating_sub(self.left));
        let height = self.size.height.min(size.height.saturating_sub(self.top));
        Some(Self::new(self.left, self.top, width, height)).filter(|part| !part.size.is_empty())
    }
}

impl From<Size> for Region {
    /// The whole of a picture.
    fn from(size: Size) -> Self {
        Self { left: 0, top: 0, size }
    }
}

impl fmt::Display for Region {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}+{}+{}", self.size, self.left, self.top)
    }
}
