//! From decoded pixels to the finished image.
//!
//! ```text
//! resize (with leading crops) -> sRGB -> upright (with leading turns) -> other steps -> format
//! ```
//!
//! The size comes first so that every later step has few pixels to work on. A step with nothing to
//! do passes the buffer on untouched.

mod blur;
mod colour;
mod convolve;
mod corners;
mod economy;
mod framing;
#[cfg(feature = "icc")]
mod icc;
mod orient;
mod raster;
mod resize;
mod rotate;
mod steps;
mod weights;

use alight_core::{DecodeRequest, Decoded, Error, Image, PixelFormat, Renderer};

use colour::Colours;
pub(crate) use framing::Framing;
use raster::Raster;
#[cfg(any(
    feature = "avif",
    feature = "heic",
    feature = "jpeg",
    feature = "png",
    feature = "webp"
))]
pub(crate) use {framing::inside, orient::Turn};

/// Resizes with SIMD, converts to sRGB, turns upright, transforms and sets the pixel format.
///
/// It remembers the last few colour profiles that it met, so share one between loads.
#[derive(Debug, Default)]
pub struct DefaultRenderer {
    colours: Colours,
}

impl Renderer for DefaultRenderer {
    fn render(&self, decoded: Decoded, request: &DecodeRequest) -> Result<Image, Error> {
        let options = request.options();
        options.transforms.iter().try_for_each(steps::validate)?;
        // A drawing was made of its region alone.
        let region = options.region.filter(|_| decoded.intrinsic_size.is_none());
        let (framing, later) =
            Framing::plan(decoded.source_size, decoded.orientation, region, options)?;
        let mut framing = decoded.part.map_or(framing, |part| framing.relative_to(part));
        let later = framing.economise(later, options.size, decoded.size.area());
        request.limits().check_size(framing.size)?;

        let profile = decoded.icc_profile.as_deref();
        let extent = decoded.extent.unwrap_or(framing::sides(decoded.size));
        // Converting costs less on the smaller of the two pictures.
        let colour_first = self.colours.mixes_badly(decoded.layout, profile)
            || framing.size.area() > decoded.size.area();
        let mut raster = Raster::new(decoded.pixels, decoded.size, decoded.layout)?;
        if colour_first {
            raster = self.colours.to_srgb(raster, decoded.layout, profile, request)?;
        }
        raster = resize::resize(raster, extent, &framing, request)?;
        if !colour_first {
            raster = self.colours.to_srgb(raster, decoded.layout, profile, request)?;
        }
        raster = orient::orient(raster, framing.turn, request)?;

        let mut focus = framing.framed_focus();
        for transform in later.iter() {
            request.check_cancelled()?;
            raster = steps::apply(raster, transform, &mut focus, request)?;
        }
        let narrows = options.rgb565_if_opaque && raster.is_opaque();
        raster.into_image(if narrows { PixelFormat::Rgb565 } else { options.pixel_format }, request)
    }
}
