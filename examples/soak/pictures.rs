//! Numbered pictures in two versions. They are BMPs, which have no checksum, so a misplaced byte
//! shows as a wrong picture instead of an error.

use std::io::Cursor;

use alight::Image;
use image::{ImageFormat, ImageResult, RgbImage};

pub(crate) const COUNT: u16 = 3_000;
pub(crate) const SIDE: u32 = 128;

/// Red and green, which are the same in every pixel.
fn label(number: u16, version: bool) -> [u8; 2] {
    (number << 1 | u16::from(version)).to_be_bytes()
}

fn pixels(label: [u8; 2]) -> RgbImage {
    let mut noise = fastrand::Rng::with_seed(u16::from_be_bytes(label).into());
    RgbImage::from_fn(SIDE, SIDE, |_, _| [label[0], label[1], noise.u8(..)].into())
}

pub(crate) fn encoded(number: u16, version: bool) -> ImageResult<Vec<u8>> {
    let mut bytes = Cursor::new(Vec::new());
    pixels(label(number, version)).write_to(&mut bytes, ImageFormat::Bmp)?;
    Ok(bytes.into_inner())
}

/// Whether `image` is wholly one version of that picture. The noise is compared only at full size.
pub(crate) fn is_right(image: &Image, number: u16, side: u32) -> bool {
    let channels = if side == SIDE { 3 } else { 2 };
    let is_version = |version| {
        let wanted = pixels(label(number, version));
        let mut pairs = image.pixels().chunks(4).zip(wanted.chunks(3));
        pairs.all(|(got, wanted)| got[..channels] == wanted[..channels])
    };
    (image.width(), image.height()) == (side, side) && (is_version(false) || is_version(true))
}
