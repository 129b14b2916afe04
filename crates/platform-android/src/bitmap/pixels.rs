//! A bitmap as the pixels of an image.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicI32, Ordering};

use alight_core::{Error, ErrorKind, ExternalPixels, Image, PixelFormat, Size};

use super::transfer::{make_bitmap, read_bitmap};
use crate::java::{self, Callbacks, Object};
use crate::logcat;

/// Android throws when it is asked to draw a larger bitmap.
const MOST_BYTES: usize = 100 << 20;

/// What even the smallest bitmap counts as. Each takes one of the process's 51,200 global
/// references, so the memory cache must not hold any number of them.
const LEAST_BYTES: usize = 4 << 10;

/// How many there are. A hardware bitmap takes a file descriptor, so Java stops making those at some count.
static LIVE_COUNT: AtomicI32 = AtomicI32::new(0);

/// Holds an image's pixels in a bitmap, for as long as the image lives.
pub(crate) struct BitmapPixels {
    bitmap: Object,
    length: usize,
    is_565: bool,
    /// Whether the app may have the bitmap. If not, it is freed without the garbage collector.
    is_given_away: AtomicBool,
    /// Filled only if Rust code reads the image's pixels.
    copy: OnceLock<Vec<u8>>,
}

impl BitmapPixels {
    /// `image` with its pixels in a new bitmap that is ready to draw, unless they are in one already.
    pub(crate) fn adopt(image: &Image, allows_hardware: bool) -> Result<Image, Error> {
        if image.external_pixels::<Self>().is_some() {
            return Ok(image.clone());
        }
        let refused =
            |why| Error::new(ErrorKind::Limit, format!("a {} bitmap {why}", image.size()));
        if image.pixels().len() > MOST_BYTES {
            return Err(refused("is more than Android can draw; give the request a size"));
        }
        let bitmap = java::try_call(|env| {
            let plain = make_bitmap(env, image)?;
            let live_count = LIVE_COUNT.load(Ordering::Relaxed);
            let prepared = Callbacks::prepare_bitmap(env, &plain, allows_hardware, live_count)?;
            env.new_global_ref(prepared)
        });
        let bitmap = bitmap.map_err(|_| refused("does not fit in the app's memory"))?;
        Ok(Self::image(bitmap, image.size(), image.pixel_format()))
    }

    /// The app's own bitmap as a source. It is read when a worker needs its pixels.
    pub(crate) fn borrow(bitmap: Object, size: Size) -> Image {
        let image = Self::image(bitmap, size, PixelFormat::PremultipliedRgba8);
        Self::of(&image).give_away();
        image
    }

    fn image(bitmap: Object, size: Size, format: PixelFormat) -> Image {
        LIVE_COUNT.fetch_add(1, Ordering::Relaxed);
        let is_565 = format == PixelFormat::Rgb565;
        let pixels = Self {
            bitmap,
            length: size.area() as usize * format.bytes_per_pixel(),
            is_565,
            is_given_away: AtomicBool::new(false),
            copy: OnceLock::new(),
        };
        Image::external(size, if is_565 { format } else { PixelFormat::PremultipliedRgba8 }, pixels)
    }

    /// The bitmap of an image from [`adopt`](Self::adopt).
    pub(crate) fn of(image: &Image) -> &Self {
        image.external_pixels().expect("the image has been adopted")
    }

    /// The bitmap, for Java to draw while this lives and no longer.
    pub(crate) fn lend(&self) -> &Object {
        &self.bitmap
    }

    /// The bitmap, for Java to keep as long as it likes.
    pub(crate) fn give_away(&self) -> &Object {
        self.is_given_away.store(true, Ordering::Relaxed);
        &self.bitmap
    }

    /// It fails if the app has recycled the bitmap.
    pub(super) fn copy_out(&self) -> Result<Vec<u8>, Error> {
        let mut pixels = vec![0; self.length];
        let read = java::try_call(|env| read_bitmap(env, &self.bitmap, &mut pixels, self.is_565));
        read.map(|()| pixels).map_err(|cause| {
            Error::new(ErrorKind::Other, "a bitmap cannot be read; the app must not recycle it")
                .with_cause(cause.to_string())
        })
    }
}

impl ExternalPixels for BitmapPixels {
    fn pixels(&self) -> &[u8] {
        self.copy.get_or_init(|| {
            self.copy_out().unwrap_or_else(|error| {
                logcat::error(error.message());
                vec![0; self.length]
            })
        })
    }

    fn memory_bytes(&self) -> usize {
        self.length.max(LEAST_BYTES)
    }
}

impl Drop for BitmapPixels {
    fn drop(&mut self) {
        LIVE_COUNT.fetch_sub(1, Ordering::Relaxed);
        if !*self.is_given_away.get_mut() {
            java::call(|env| Callbacks::recycle_bitmap(env, &self.bitmap));
        }
    }
}
