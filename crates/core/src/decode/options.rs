//! Everything in a request that decides the pixels.

use std::time::Duration;

use super::{Downsample, Transform};
use crate::image::PixelFormat;
use crate::size::Size;

/// Everything in a request that decides the pixels.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct DecodeOptions {
    /// The wanted size. Default: the picture's own.
    pub size: Option<Size>,
    /// How to scale towards it. Default: as the transformations need, else fit inside.
    pub downsample: Option<Downsample>,
    /// What to do after scaling, in order. Default: nothing.
    pub transforms: Vec<Transform>,
    /// The layout of the result. Default: straight RGBA.
    pub pixel_format: PixelFormat,
    /// Whether only the first frame of an animation is wanted. Default: `false`.
    pub still: bool,
    /// Which frame of a video is wanted. Default: the first.
    pub frame_time: Option<Duration>,
}

impl DecodeOptions {
    /// The size to which an upright picture is scaled before the transformations.
    /// A decoder that can skip detail needs to keep only this much.
    pub fn scaled_size(&self, upright: Size) -> Size {
        let Some(wanted) = self.size else { return upright };
        let (downsample, wanted) = self.first_fit(wanted);
        self.downsample.unwrap_or(downsample).apply(upright, wanted)
    }

    /// What the first transformation that sets a size needs, seen from before any quarter turns.
    fn first_fit(&self, mut wanted: Size) -> (Downsample, Size) {
        for transform in &self.transforms {
            match transform {
                Transform::CenterCrop => return (Downsample::CenterOutside, wanted),
                Transform::FitCenter => return (Downsample::FitCenter, wanted),
                Transform::CenterInside => break,
                Transform::CircleCrop => {
                    let side = wanted.width.min(wanted.height);
                    return (Downsample::CenterOutside, Size::new(side, side));
                }
                Transform::Rotate(degrees) if degrees.rem_euclid(180.0) == 90.0 => {
                    wanted = wanted.transposed();
                }
                _ => {}
            }
        }
        (Downsample::CenterInside, wanted)
    }
}
