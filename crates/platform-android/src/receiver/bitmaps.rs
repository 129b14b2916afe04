//! Copies pixels into Java's bitmaps, and knows which picture each holds.

use std::borrow::Cow;
use std::collections::HashMap;

use alight_core::{Error, ErrorKind, Image, PixelFormat};
use jni::Env;
use jni::objects::JByteBuffer;
use parking_lot::Mutex;

use crate::java::{self, Callbacks};

/// Android throws when it is asked to draw a larger bitmap.
const MOST_BYTES: usize = 100 << 20;

/// The picture in each receiver's bitmap.
#[derive(Default)]
pub(super) struct Bitmaps(Mutex<HashMap<i64, Image>>);

impl Bitmaps {
    /// Gives the receiver a bitmap of `image`. Receivers of one still share a bitmap; an animation
    /// gets its own, which its frames overwrite.
    pub(super) fn prepare(&self, receiver: i64, image: &Image) -> Result<(), Error> {
        if self.0.lock().get(&receiver).is_some_and(|held| held.ptr_eq(image)) {
            return Ok(());
        }
        let refused =
            |why| Error::new(ErrorKind::Limit, format!("a {} bitmap {why}", image.size()));
        if image.pixels().len() > MOST_BYTES {
            return Err(refused("is more than Android can draw; give the request a size"));
        }
        let twin = self.holder_of(image).filter(|_| image.animation().is_none()).unwrap_or(0);
        let (width, height) = (image.width().cast_signed(), image.height().cast_signed());
        let is_565 = image.pixel_format() == PixelFormat::Rgb565;
        let made = lend(image, |env, pixels| {
            Callbacks::make_bitmap(env, receiver, pixels, width, height, is_565, twin)
        });
        if !made {
            return Err(refused("does not fit in the app's memory"));
        }
        let _earlier = self.0.lock().insert(receiver, image.clone());
        Ok(())
    }

    /// Returns `false` if the receiver has no bitmap that this frame may overwrite.
    pub(super) fn show_frame(&self, receiver: i64, frame: &Image) -> bool {
        let fits = self.0.lock().get(&receiver).is_some_and(|held| {
            held.animation().is_some()
                && (held.size(), held.pixel_format()) == (frame.size(), frame.pixel_format())
        });
        if fits {
            lend(frame, |env, pixels| Callbacks::show_frame(env, receiver, pixels));
        }
        fits
    }

    pub(super) fn forget(&self, receiver: i64) {
        let _released = self.0.lock().remove(&receiver);
    }

    fn holder_of(&self, image: &Image) -> Option<i64> {
        self.0.lock().iter().find_map(|(&receiver, held)| held.ptr_eq(image).then_some(receiver))
    }
}

#[allow(unsafe_code, reason = "Java reads the pixels where they are")]
fn lend<T: Default>(
    image: &Image,
    copy: impl FnOnce(&mut Env<'_>, &JByteBuffer<'_>) -> jni::errors::Result<T>,
) -> T {
    let pixels = premultiplied(image);
    java::call(|env| {
        // SAFETY: the pixels outlive this call, and the two Java methods that get the buffer only
        // read it and do not keep it.
        let buffer =
            unsafe { env.new_direct_byte_buffer(pixels.as_ptr().cast_mut(), pixels.len()) }?;
        copy(env, &buffer)
    })
}

/// Loads arrive premultiplied. Placeholders among the loader's default options may not.
fn premultiplied(image: &Image) -> Cow<'_, [u8]> {
    let mut pixels = Cow::from(image.pixels());
    if image.pixel_format() == PixelFormat::Rgba8 {
        for [colours @ .., alpha] in pixels.to_mut().as_chunks_mut::<4>().0 {
            *colours = colours.map(|c| ((u16::from(c) * u16::from(*alpha) + 127) / 255) as u8);
        }
    }
    pixels
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn straight_alpha_is_multiplied_in() {
        assert_eq!(*premultiplied(&Image::solid([255, 100, 0, 128])), [128, 50, 0, 128]);
    }
}
