//! Changes made to a picture after it is resized.

use std::fmt;
use std::sync::Arc;

use super::TransformContext;
use crate::error::Error;
use crate::image::Image;

/// A change of your own to a picture. It runs on a decoding thread, on every frame of an animation.
///
/// ```
/// # use alight::{Alight, Error, Image, TransformContext, Transformation};
/// struct Invert;
///
/// impl Transformation for Invert {
///     fn cache_key(&self) -> String {
///         "invert-v1".into()
///     }
///
///     fn transform(&self, image: Image, context: TransformContext<'_>) -> Result<Image, Error> {
///         let mut pixels = context.buffer(image.pixels().len());
///         for (new, old) in pixels.chunks_mut(4).zip(image.pixels().chunks(4)) {
///             new.copy_from_slice(&[!old[0], !old[1], !old[2], old[3]]);
///         }
///         Image::new(image.size(), image.pixel_format(), pixels)
///     }
/// }
///
/// # let (alight, red) = (Alight::builder().build()?, Image::solid([255, 0, 0, 255]));
/// let cyan = alight.application().load(red).transform(Invert).wait()?;
/// assert_eq!(cyan.pixel(0, 0), Some([0, 255, 255, 255]));
/// # Ok::<(), Error>(())
/// ```
pub trait Transformation: Send + Sync {
    /// Names the change and its parameters in cache keys, such as `"sepia-v1-0.8"`. It must be the
    /// same in every run, and differ whenever the result would.
    fn cache_key(&self) -> String;

    /// Makes the new picture. Both are [`PixelFormat::Rgba8`](crate::PixelFormat::Rgba8).
    fn transform(&self, image: Image, context: TransformContext<'_>) -> Result<Image, Error>;
}

/// One step in a request's chain of transformations. "The size" is the request's; without one, it
/// is the picture's own. [Example](crate::RequestOptions#shape).
#[derive(Clone)]
#[non_exhaustive]
pub enum Transform {
    /// Covers the size and cuts off what is left over, giving exactly that size.
    CenterCrop,
    /// Fits inside the size, enlarging if need be.
    FitCenter,
    /// Fits inside the size, never enlarging.
    CenterInside,
    /// The centre as a circle, in a square with the size's shorter side.
    CircleCrop,
    /// Makes the corners transparent, with this radius in pixels.
    RoundedCorners(u32),
    /// Turns clockwise by this many degrees. The picture grows to hold the result.
    Rotate(f32),
    /// A Gaussian blur with this standard deviation in pixels.
    Blur(f32),
    /// A [`Transformation`] of your own.
    Custom(Arc<dyn Transformation>),
}

impl Transform {
    /// Disk keys hold this text, so it must never change.
    pub(crate) fn cache_key(&self) -> std::borrow::Cow<'static, str> {
        match self {
            Self::CenterCrop => "center-crop".into(),
            Self::FitCenter => "fit-center".into(),
            Self::CenterInside => "center-inside".into(),
            Self::CircleCrop => "circle-crop".into(),
            Self::RoundedCorners(radius) => format!("rounded-corners:{radius}").into(),
            Self::Rotate(degrees) => format!("rotate:{:08x}", degrees.to_bits()).into(),
            Self::Blur(sigma) => format!("blur:{:08x}", sigma.to_bits()).into(),
            Self::Custom(custom) => format!("custom:{}", custom.cache_key()).into(),
        }
    }
}

impl<T: Transformation + 'static> From<T> for Transform {
    fn from(custom: T) -> Self {
        Self::Custom(Arc::new(custom))
    }
}

impl PartialEq for Transform {
    fn eq(&self, other: &Self) -> bool {
        self.cache_key() == other.cache_key()
    }
}

impl fmt::Debug for Transform {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rotate(degrees) => write!(f, "rotate:{degrees}"),
            Self::Blur(sigma) => write!(f, "blur:{sigma}"),
            other => f.write_str(&other.cache_key()),
        }
    }
}
