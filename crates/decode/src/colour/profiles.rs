//! Writes ICC profiles, so that the renderer converts every colour space in one way, after shrinking.

use alight_core::Bytes;
use moxcms::{
    Chromaticity, CicpColorPrimaries, CicpProfile, ColorPrimaries, ColorProfile, DataColorSpace,
    MatrixCoefficients, ToneReprCurve, TransferCharacteristics,
};

use super::ColourCodes;

const BT709: u8 = 1;
const SRGB: u8 = 13;

/// `None` for sRGB, and for codes that name nothing.
pub(crate) fn from_codes(codes: ColourCodes) -> Option<Bytes> {
    let primaries = CicpColorPrimaries::try_from(codes.primaries).ok();
    let primaries = primaries.filter(|&primaries| ColorPrimaries::try_from(primaries).is_ok());
    let primaries = primaries.unwrap_or(CicpColorPrimaries::Bt709);
    // As in browsers, the curves of video cameras are shown as sRGB's.
    let is_own_curve =
        matches!(codes.transfer, 4 | 5 | 8 | 17 | ColourCodes::PQ | ColourCodes::HLG);
    let transfer = if is_own_curve { codes.transfer } else { SRGB };
    if (primaries as u8, transfer) == (BT709, SRGB) {
        return None;
    }
    encode(&ColorProfile::new_from_cicp(CicpProfile {
        color_primaries: primaries,
        transfer_characteristics: TransferCharacteristics::try_from(transfer).ok()?,
        matrix_coefficients: MatrixCoefficients::Identity,
        full_range: true,
    }))
}

/// From the x and y of white, red, green and blue, and the exponent that takes samples to light.
/// Without an exponent, the curve is sRGB's.
pub(crate) fn from_chromaticities(points: [(f32, f32); 4], gamma: Option<f32>) -> Option<Bytes> {
    let [white, red, green, blue] = points.map(|(x, y)| Chromaticity::new(x, y));
    let spanned = (green.x - red.x) * (blue.y - red.y) - (blue.x - red.x) * (green.y - red.y);
    if spanned.abs() < 0.01 || !(0.1..0.9).contains(&white.y) {
        return None;
    }
    let mut profile = ColorProfile::new_srgb();
    profile.update_rgb_colorimetry(white.to_xyyb(), ColorPrimaries { red, green, blue });
    let curve = gamma.map(|gamma| ToneReprCurve::Parametric(vec![gamma]));
    encode(&with_curve(profile, curve))
}

/// For grey pixels that were widened to RGBA: a grey profile becomes an RGB one with its curve.
pub(crate) fn widened(profile: Bytes) -> Bytes {
    let parsed = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        ColorProfile::new_from_slice(&profile).ok()
    }));
    let grey = parsed.ok().flatten().filter(|parsed| parsed.color_space == DataColorSpace::Gray);
    grey.and_then(|grey| encode(&with_curve(ColorProfile::new_srgb(), grey.gray_trc)))
        .unwrap_or(profile)
}

fn with_curve(mut profile: ColorProfile, curve: Option<ToneReprCurve>) -> ColorProfile {
    // Its codes would overrule its curves.
    profile.cicp = None;
    if curve.is_some() {
        profile.red_trc = curve.clone();
        profile.green_trc = curve.clone();
        profile.blue_trc = curve;
    }
    profile
}

fn encode(profile: &ColorProfile) -> Option<Bytes> {
    const CREATION_TIME: std::ops::Range<usize> = 24..36;
    let mut bytes = profile.encode().ok()?;
    // The renderer remembers conversions by their profile's bytes, which must not depend on the clock.
    let first_of_2000 = [2000_u16, 1, 1, 0, 0, 0].map(u16::to_be_bytes);
    bytes.get_mut(CREATION_TIME)?.copy_from_slice(first_of_2000.as_flattened());
    Some(bytes.into())
}
