//! Blurred stand-ins from the few bytes that a server sends beside a picture's address.

use alight_core::{Error, ErrorKind, Image, PixelFormat, Size};

/// A hash holds nine waves a side at most, so more pixels than this only cost time.
const MAX_BLURHASH_PIXELS: u64 = 4096 * 4096;

/// Draws a [BlurHash](https://blurha.sh). About 32 pixels a side are enough: let the UI stretch them.
///
/// ```
/// # use alight_core::Size;
/// let red = alight_decode::blurhash("00TI:j", Size::new(32, 24))?;
/// assert_eq!((red.width(), red.pixels()[0]), (32, 255));
/// # Ok::<(), alight_core::Error>(())
/// ```
///
/// # Errors
/// If the hash is malformed, or the size is empty or has more pixels than 4096x4096.
pub fn blurhash(hash: &str, size: Size) -> Result<Image, Error> {
    if size.is_empty() || size.area() > MAX_BLURHASH_PIXELS {
        let message =
            format!("a BlurHash is drawn with 1 to {MAX_BLURHASH_PIXELS} pixels, not at {size}");
        return Err(Error::new(ErrorKind::InvalidInput, message));
    }
    let pixels = blurhash::decode(hash, size.width, size.height, 1.0).map_err(|cause| {
        Error::new(ErrorKind::InvalidInput, format!("the BlurHash is malformed: {cause}"))
    })?;
    Image::new(size, PixelFormat::Rgba8, pixels)
}

/// Draws a [ThumbHash](https://evanw.github.io/thumbhash/), given as bytes rather than Base64.
/// The result has the picture's rough shape and transparency, and 32 pixels on its longer side.
///
/// # Errors
/// If the hash is malformed.
pub fn thumbhash(hash: &[u8]) -> Result<Image, Error> {
    let malformed = || Error::new(ErrorKind::InvalidInput, "the ThumbHash is malformed");
    let (width, height, pixels) = thumbhash::thumb_hash_to_rgba(hash).map_err(|()| malformed())?;
    Image::new(Size::new(width as u32, height as u32), PixelFormat::Rgba8, pixels)
        .map_err(|_| malformed())
}
