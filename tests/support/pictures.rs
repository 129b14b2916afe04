//! Pictures that say which one they are.

use std::io::Cursor;
use std::time::Duration;

use alight::Image;
use image::codecs::gif::{GifEncoder, Repeat};
use image::{Delay, Frame, ImageFormat, Rgba, RgbaImage};

pub(crate) fn colour(number: u8) -> [u8; 4] {
    [number, 100, 200, 255]
}

/// The number of the picture, read from its middle.
pub(crate) fn number(image: &Image) -> u8 {
    image.pixel(image.width() / 2, image.height() / 2).unwrap()[0]
}

pub(crate) fn solid(number: u8) -> Image {
    Image::solid(colour(number))
}

pub(crate) fn encode_png(picture: &RgbaImage) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    picture.write_to(&mut bytes, ImageFormat::Png).unwrap();
    bytes.into_inner()
}

pub(crate) fn png(number: u8, width: u32, height: u32) -> Vec<u8> {
    encode_png(&RgbaImage::from_pixel(width, height, Rgba(colour(number))))
}

/// One 8x8 frame for each number. `repeats` is the file's loop block, if it has one.
pub(crate) fn gif(numbers: &[u8], delay: Duration, repeats: Option<Repeat>) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = GifEncoder::new(&mut bytes);
    repeats.into_iter().for_each(|repeats| encoder.set_repeat(repeats).unwrap());
    for &number in numbers {
        let pixels = RgbaImage::from_pixel(8, 8, Rgba(colour(number)));
        encoder
            .encode_frame(Frame::from_parts(pixels, 0, 0, Delay::from_saturating_duration(delay)))
            .unwrap();
    }
    drop(encoder);
    bytes
}
