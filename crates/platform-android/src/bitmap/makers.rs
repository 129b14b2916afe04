//! Wraps the two parts of a loader that make finished images, so that they make bitmaps.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use alight_core::{
    DecodeRequest, Decoded, Encoder, Error, Image, PixelFormat, Renderer, Transform,
    TransformContext, Transformation,
};

use super::BitmapPixels;

/// An app that loads only from Rust reads its pixels itself, and has no use for bitmaps.
static IS_SERVING_JAVA: AtomicBool = AtomicBool::new(false);

/// From now on, images in the pixel formats that Java asks for become bitmaps.
pub(crate) fn serve_java() {
    IS_SERVING_JAVA.store(true, Ordering::Relaxed);
}

/// The last step of a request that allows hardware bitmaps. It changes no pixel, but gives them a
/// cache key of their own, so that a request that reads its pixels never gets one.
pub(crate) fn hardware_marker() -> Transform {
    struct HardwareMarker;

    impl Transformation for HardwareMarker {
        fn cache_key(&self) -> String {
            "android-hardware-bitmap".into()
        }

        fn transform(&self, image: Image, _: TransformContext<'_>) -> Result<Image, Error> {
            Ok(image)
        }
    }

    HardwareMarker.into()
}

/// An image that cannot become a bitmap stays as it is: Rust may still use it, and a receiver
/// reports the failure.
fn finish(image: Image, request: &DecodeRequest, is_frame: bool) -> Image {
    if image.pixel_format() == PixelFormat::Rgba8 || !IS_SERVING_JAVA.load(Ordering::Relaxed) {
        return image;
    }
    let allows_hardware = !is_frame && request.options().transforms.contains(&hardware_marker());
    BitmapPixels::adopt(&image, allows_hardware).unwrap_or(image)
}

/// Makes bitmaps of what is decoded: pictures, previews and frames.
pub struct BitmapRenderer(pub Arc<dyn Renderer>);

impl Renderer for BitmapRenderer {
    fn render(&self, decoded: Decoded, request: &DecodeRequest) -> Result<Image, Error> {
        // Only a whole picture is given its format. A frame is not worth a buffer of the GPU's.
        let is_frame = decoded.media_type.is_none();
        Ok(finish(self.0.render(decoded, request)?, request, is_frame))
    }
}

/// Makes bitmaps of the results in the disk cache, and stores bitmaps there.
pub struct BitmapEncoder(pub Arc<dyn Encoder>);

impl Encoder for BitmapEncoder {
    fn cache_key(&self) -> String {
        self.0.cache_key()
    }

    /// It works on a copy that goes at once. `Image::pixels` would keep one.
    fn encode(&self, image: &Image) -> Result<Vec<u8>, Error> {
        match image.external_pixels::<BitmapPixels>() {
            Some(bitmap) => {
                self.0.encode(&Image::new(image.size(), image.pixel_format(), bitmap.copy_out()?)?)
            }
            None => self.0.encode(image),
        }
    }

    fn decode(&self, request: &DecodeRequest) -> Result<Image, Error> {
        Ok(finish(self.0.decode(request)?, request, false))
    }
}

impl fmt::Debug for BitmapRenderer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BitmapRenderer").finish_non_exhaustive()
    }
}

impl fmt::Debug for BitmapEncoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BitmapEncoder").finish_non_exhaustive()
    }
}
