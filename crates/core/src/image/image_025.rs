//! Conversions to and from the types of the `image` crate, version 0.25.

use ::image::{DynamicImage, RgbaImage};

use super::{Image, PixelFormat};
use crate::error::Error;
use crate::size::Size;

/// Copies the pixels, with straight alpha whatever their format. An animation gives its first frame.
///
/// ```
/// let grey = alight_core::Image::solid([128, 128, 128, 255]);
/// assert_eq!(image::RgbaImage::from(&grey).get_pixel(0, 0).0, [128, 128, 128, 255]);
/// ```
impl From<&Image> for RgbaImage {
    fn from(image: &Image) -> Self {
        Self::from_raw(image.width(), image.height(), image.straight_rgba().into_owned())
            .expect("an image has as many pixels as its size says")
    }
}

/// As for an [`RgbaImage`].
impl From<&Image> for DynamicImage {
    fn from(image: &Image) -> Self {
        Self::ImageRgba8(image.into())
    }
}

/// Takes the pixels without a copy. They are taken to be sRGB. It fails if the image is empty.
impl TryFrom<RgbaImage> for Image {
    type Error = Error;

    fn try_from(image: RgbaImage) -> Result<Self, Error> {
        let size = Size::new(image.width(), image.height());
        let mut pixels = image.into_raw();
        // The crate allows a buffer that is longer than its picture.
        pixels.truncate(size.area() as usize * 4);
        Self::new(size, PixelFormat::Rgba8, pixels)
    }
}

/// Converts to 8-bit RGBA first, unless it is that already.
impl TryFrom<DynamicImage> for Image {
    type Error = Error;

    fn try_from(image: DynamicImage) -> Result<Self, Error> {
        image.into_rgba8().try_into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::ErrorKind;

    #[test]
    fn rgba_pixels_come_in_without_a_copy_and_go_out_unchanged() {
        let original = RgbaImage::from_fn(3, 2, |x, y| [x as u8, y as u8, 7, 99].into());
        let given = original.clone();
        let address = given.as_ptr();
        let image = Image::try_from(given).unwrap();
        assert_eq!((image.pixels().as_ptr(), image.pixel(2, 1)), (address, Some([2, 1, 7, 99])));
        assert_eq!(RgbaImage::from(&image), original);
    }

    #[test]
    fn other_formats_become_straight_rgba_both_ways() {
        let one = |format, bytes: &[u8]| {
            let image = Image::new(Size::new(1, 1), format, bytes.to_vec()).unwrap();
            DynamicImage::from(&image).into_bytes()
        };
        assert_eq!(one(PixelFormat::PremultipliedRgba8, &[51, 0, 0, 51]), [255, 0, 0, 51]);
        assert_eq!(one(PixelFormat::Rgb565, &[0x1f, 0]), [0, 0, 255, 255]);
        let deep = ::image::ImageBuffer::from_pixel(1, 1, ::image::Luma([0x8080_u16]));
        let grey = Image::try_from(DynamicImage::ImageLuma16(deep)).unwrap();
        assert_eq!(grey.pixel(0, 0), Some([128, 128, 128, 255]));
    }

    #[test]
    fn a_long_buffer_is_cut_and_an_empty_image_is_refused() {
        let long = RgbaImage::from_raw(1, 1, vec![9; 12]).unwrap();
        assert_eq!(Image::try_from(long).unwrap().pixels(), [9; 4]);
        let empty = Image::try_from(RgbaImage::new(0, 5));
        assert_eq!(empty.unwrap_err().kind(), ErrorKind::InvalidInput);
    }
}
