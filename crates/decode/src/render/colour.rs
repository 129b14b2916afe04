//! From a decoder's channels to sRGB with alpha.

use alight_core::{DecodeRequest, Error, Layout};

use super::raster::Raster;

#[derive(Debug, Default)]
pub(super) struct Colours {
    #[cfg(feature = "icc")]
    profiles: super::icc::Profiles,
}

impl Colours {
    /// Whether a mean of the stored values is far from the mean of their colours.
    #[cfg_attr(not(feature = "icc"), expect(unused_variables))]
    pub(super) fn mixes_badly(&self, layout: Layout, profile: Option<&[u8]>) -> bool {
        #[cfg(feature = "icc")]
        if let Some(super::icc::Conversion::DistantRgb(_)) =
            profile.and_then(|profile| self.profiles.conversion(profile))
        {
            return true;
        }
        layout == Layout::Cmyk
    }

    /// `layout` is the decoder's. A profile that is broken or meant for other channels is ignored.
    #[cfg_attr(not(feature = "icc"), expect(unused_variables))]
    pub(super) fn to_srgb(
        &self,
        raster: Raster,
        layout: Layout,
        profile: Option<&[u8]>,
        request: &DecodeRequest,
    ) -> Result<Raster, Error> {
        let mut raster = raster.into_rgba(request)?;
        #[cfg(feature = "icc")]
        if let Some(conversion) = profile.and_then(|profile| self.profiles.conversion(profile))
            && conversion.suits(layout)
        {
            raster.unpremultiply();
            conversion.apply(&mut raster.pixels, request)?;
            return Ok(raster);
        }
        if layout == Layout::Cmyk {
            raster.pixels.as_chunks_mut().0.iter_mut().for_each(mix_inks);
        }
        Ok(raster)
    }
}

/// What browsers show for CMYK without a profile.
fn mix_inks(pixel: &mut [u8; 4]) {
    let [cyan, magenta, yellow, black] = pixel.map(|ink| u16::from(255 - ink));
    let light = |through: u16| ((through * black + 127) / 255) as u8;
    *pixel = [light(cyan), light(magenta), light(yellow), 255];
}
