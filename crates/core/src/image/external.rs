//! Pixels that a platform holds in place of the image, so that a picture is in memory once.

use std::any::Any;

/// Not part of the API: a platform's own form of an image's pixels, such as an Android bitmap.
/// [`Image::external`](crate::Image::external) makes an image of it.
#[doc(hidden)]
pub trait ExternalPixels: Any + Send + Sync {
    /// The rows, as the image's size and format say. The first call may have to copy them back.
    fn pixels(&self) -> &[u8];

    /// What the platform holds. It is asked under locks, and must not change.
    fn memory_bytes(&self) -> usize;
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Image;

    struct Texture([u8; 4]);

    impl ExternalPixels for Texture {
        fn pixels(&self) -> &[u8] {
            &self.0
        }

        fn memory_bytes(&self) -> usize {
            100
        }
    }

    #[test]
    fn external_pixels_are_read_counted_and_found_again() {
        let own = Image::solid([0; 4]);
        assert!(own.external_pixels::<Texture>().is_none());
        let moved = Image::external(own.size(), own.pixel_format(), Texture([1, 2, 3, 4]));
        assert_eq!(moved.pixel(0, 0), Some([1, 2, 3, 4]));
        assert_eq!(moved.memory_bytes(), 100);
        assert!(moved.external_pixels::<Texture>().is_some());
    }
}
