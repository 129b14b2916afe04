//! From rows of components to rows of pixels.

use alight_core::Layout;

/// What a file's components mean. Files store inks inverted, as Adobe's programs do.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ColourModel {
    Grey,
    YCbCr,
    Rgb,
    Cmyk,
    Ycck,
}

impl ColourModel {
    pub(super) fn layout(self) -> Layout {
        match self {
            Self::Grey => Layout::Grey,
            Self::YCbCr | Self::Rgb => Layout::OpaqueRgba,
            Self::Cmyk | Self::Ycck => Layout::Cmyk,
        }
    }

    /// Fills `pixels` from a row of each component.
    #[inline(always)]
    pub(super) fn convert(self, rows: [&[u8]; 4], pixels: &mut [u8]) {
        let [first, second, third, fourth] = rows;
        let three = [first, second, third, first];
        match self {
            Self::Grey => pixels.copy_from_slice(&first[..pixels.len()]),
            Self::YCbCr => fill(three, pixels, |[y, cb, cr, _]| from_ycbcr(y, cb, cr, 255)),
            Self::Rgb => fill(three, pixels, |[red, green, blue, _]| [red, green, blue, 255]),
            Self::Cmyk => fill(rows, pixels, |inks| inks.map(|ink| !ink)),
            Self::Ycck => fill([first, second, third, fourth], pixels, |[y, cb, cr, black]| {
                from_ycbcr(y, cb, cr, !black)
            }),
        }
    }
}

#[inline(always)]
fn fill(rows: [&[u8]; 4], pixels: &mut [u8], convert: impl Fn([u8; 4]) -> [u8; 4]) {
    let pixels = pixels.as_chunks_mut::<4>().0;
    let [a, b, c, d] = rows.map(|row| &row[..pixels.len()]);
    for (x, pixel) in pixels.iter_mut().enumerate() {
        // Stored as one word, the loop is vectorised.
        let [red, green, blue, last] = convert([a[x], b[x], c[x], d[x]]).map(u32::from);
        *pixel = (red | green << 8 | blue << 16 | last << 24).to_le_bytes();
    }
}

/// The JFIF equations, in 16-bit lanes with 64ths of a level.
#[inline(always)]
fn from_ycbcr(y: u8, cb: u8, cr: u8, last: u8) -> [u8; 4] {
    let times = |chroma: u8, factor: f32| {
        let centred = (i16::from(chroma) - 128) << 8;
        ((i32::from(centred) * (factor * 16384.0) as i32) >> 16) as i16
    };
    let level = |offset: i16| (((i16::from(y) << 6) + 32 + offset) >> 6).clamp(0, 255) as u8;
    let green = level(times(cb, -0.344_136) + times(cr, -0.714_136));
    [level(times(cr, 1.402)), green, level(times(cb, 1.772)), last]
}
