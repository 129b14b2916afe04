//! Which samples to ask the codec for, and what they mean.

use alight_core::{Buffer, Bytes, DecodeRequest, Decoded, Error, Layout, Size};
use jxl::api::{
    Endianness, ExtraChannel, JxlColorEncoding, JxlColorProfile, JxlDataFormat, JxlPixelFormat,
    JxlPrimaries, JxlTransferFunction,
};

use super::stream::{Stream, explain};
use crate::colour::{ColourCodes, ToneMap, profiles};

/// Four channels of 8 bits, or of 16 for HDR, which is tone-mapped here.
pub(super) struct Output {
    pub(super) layout: Layout,
    tone_map: Option<ToneMap>,
    icc_profile: Option<Bytes>,
}

impl Output {
    /// Also tells the codec.
    pub(super) fn choose(stream: &mut Stream) -> Result<Self, Error> {
        let extras = &stream.info.extra_channels;
        let has = |kind| extras.iter().any(|channel| channel.ec_type == kind);
        let embedded = stream.codec.embedded_color_profile();
        let peak_nits = Some(stream.info.tone_mapping.intensity_target);
        let tone_map =
            embedded.and_then(hdr_codes).and_then(|codes| ToneMap::new(codes, peak_nits));
        let is_cmyk = has(ExtraChannel::Black) && embedded.is_some_and(JxlColorProfile::is_cmyk);
        let (layout, mut format) = match (is_cmyk, has(ExtraChannel::Alpha)) {
            (true, _) => (Layout::Cmyk, JxlPixelFormat::cmyk8(extras.len())),
            (false, true) => (Layout::Rgba, JxlPixelFormat::rgba8(extras.len())),
            (false, false) => (Layout::OpaqueRgba, JxlPixelFormat::rgba8(extras.len())),
        };
        if tone_map.is_some() {
            let endianness = Endianness::native();
            format.color_data_format = Some(JxlDataFormat::U16 { endianness, bit_depth: 16 });
        }
        stream.codec.set_pixel_format(format).map_err(explain)?;
        let profile = stream.codec.output_color_profile().filter(|_| tone_map.is_none());
        let icc_profile = profile.and_then(|profile| Some(profile.try_as_icc()?.to_vec().into()));
        Ok(Self { layout, tone_map, icc_profile: icc_profile.map(profiles::widened) })
    }

    /// As the codec writes them.
    pub(super) fn bytes_per_pixel(&self) -> usize {
        if self.tone_map.is_some() { 8 } else { 4 }
    }

    pub(super) fn finish(
        &self,
        size: Size,
        mut pixels: Buffer,
        request: &DecodeRequest,
    ) -> Result<Decoded, Error> {
        if let Some(tone_map) = &self.tone_map {
            let mut narrow = crate::pixels::allocate(request, size, 4)?;
            for (pixel, wide) in narrow.as_chunks_mut().0.iter_mut().zip(pixels.as_chunks::<8>().0)
            {
                let share =
                    |at: usize| f32::from(u16::from_ne_bytes([wide[at], wide[at + 1]])) / 65535.0;
                let [red, green, blue] = tone_map.apply([0, 2, 4].map(share));
                *pixel = [red, green, blue, (share(6) * 255.0 + 0.5) as u8];
            }
            pixels = narrow;
        }
        if self.layout == Layout::Cmyk {
            // The format stores full ink as zero.
            pixels.iter_mut().for_each(|ink| *ink = !*ink);
        }
        let mut decoded = Decoded::new(size, self.layout, pixels);
        decoded.icc_profile = self.icc_profile.clone();
        Ok(decoded)
    }
}

fn hdr_codes(profile: &JxlColorProfile) -> Option<ColourCodes> {
    let transfer = match profile.transfer_function()? {
        JxlTransferFunction::PQ => ColourCodes::PQ,
        JxlTransferFunction::HLG => ColourCodes::HLG,
        _ => return None,
    };
    let JxlColorProfile::Simple(JxlColorEncoding::RgbColorSpace { primaries, .. }) = profile else {
        return Some(ColourCodes { primaries: 1, transfer });
    };
    let primaries = match primaries {
        JxlPrimaries::SRGB => 1,
        JxlPrimaries::P3 => 12,
        _ => 9,
    };
    Some(ColourCodes { primaries, transfer })
}
