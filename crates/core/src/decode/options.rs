//! Everything in a request that decides the pixels.

use std::time::Duration;

use super::{Downsample, Region, Transform};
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
    /// The same as a share of the video's length, from 0 to 1. It wins over `frame_time`.
    pub frame_fraction: Option<f32>,
    /// The part of the upright picture that stands for all of it. Default: the whole.
    pub region: Option<Region>,
    /// What crops keep nearest their middle, as shares of the upright width and height, or of the
    /// region's. Default: the centre.
    pub focal_point: Option<(f32, f32)>,
    /// What an SVG's `currentColor` starts as, in straight RGBA. Default: black.
    pub current_color: Option<[u8; 4]>,
    /// Whether a result with no transparency is RGB565, whatever `pixel_format` says. Default: `false`.
    pub rgb565_if_opaque: bool,
    /// Whether a file that is all there may lack any number of rows or frames. Default: `false`.
    pub allow_incomplete: bool,
}

impl DecodeOptions {
    /// The cheapest decode that shows bytes to be a whole picture.
    pub(crate) fn cheapest() -> Self {
        Self { size: Some(Size::new(16, 16)), still: true, ..Self::default() }
    }

    /// The size to which an upright picture is scaled before the transformations.
    /// A decoder that can skip detail needs to keep only this much.
    ///
    /// With a region, it is the size of the whole picture at the scale that the region needs.
    pub fn scaled_size(&self, upright: Size) -> Size {
        let Some(region) = self.region.and_then(|region| region.within(upright)) else {
            return self.fitted(upright);
        };
        let fitted = self.fitted(region.size);
        let side = |whole: u32, scaled: u32, part: u32| {
            let length = (u64::from(whole) * u64::from(scaled)).div_ceil(part.into());
            u32::try_from(length).unwrap_or(u32::MAX)
        };
        Size::new(
            side(upright.width, fitted.width, region.size.width),
            side(upright.height, fitted.height, region.size.height),
        )
    }

    fn fitted(&self, upright: Size) -> Size {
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
