//! Java's `Transformation`.

use alight_core::{Error, Image, PixelFormat, TransformContext, Transformation};

use super::thrown_by;
use crate::bitmap::{make_bitmap, read_bitmap, size_of};
use crate::java::{self, Callbacks, Object};

/// Its key is read once, when the request begins.
pub(crate) struct JavaTransformation {
    pub(crate) key: String,
    pub(crate) transformation: Object,
}

impl Transformation for JavaTransformation {
    fn cache_key(&self) -> String {
        format!("java:{}", self.key)
    }

    fn transform(&self, image: Image, context: TransformContext<'_>) -> Result<Image, Error> {
        let wanted = context.size().unwrap_or(image.size());
        let made = java::try_call(|env| {
            let bitmap = make_bitmap(env, &image)?;
            let width = wanted.width.cast_signed();
            let height = wanted.height.cast_signed();
            let result = Callbacks::transform(env, &self.transformation, &bitmap, width, height)?;
            let size = size_of(env, &result)?;
            let mut pixels = context.buffer(size.area() as usize * 4);
            read_bitmap(env, &result, &mut pixels, false)?;
            Ok((size, pixels))
        });
        let (size, mut pixels) = made.map_err(|cause| thrown_by("a transformation", cause))?;
        for [colours @ .., alpha] in pixels.as_chunks_mut::<4>().0 {
            if let alpha @ 1..255 = u16::from(*alpha) {
                *colours =
                    colours.map(|c| ((u16::from(c) * 255 + alpha / 2) / alpha).min(255) as u8);
            }
        }
        Image::new(size, PixelFormat::Rgba8, pixels)
    }
}
