//! The chunks that say which colour space a PNG is in.

use super::chunks::Survey;
use super::rows::Rows;
use crate::metadata::Metadata;

#[cfg_attr(not(feature = "icc"), expect(unused_variables, unused_mut))]
pub(super) fn metadata(file: &[u8], rows: &Rows, survey: &Survey<'_>) -> Metadata {
    let mut metadata = Metadata::new(survey.exif, rows.icc_profile());
    #[cfg(feature = "icc")]
    {
        metadata.icc_profile = profile(file, metadata.icc_profile);
        let is_widened = survey.animation.is_some() || rows.layout() != alight_core::Layout::Grey;
        if rows.is_grey() && is_widened {
            metadata.icc_profile = metadata.icc_profile.map(crate::colour::profiles::widened);
        }
    }
    metadata
}

/// In the standard's order: `cICP`, then `iCCP`, then `sRGB`, then `cHRM` with `gAMA`.
///
/// The last two count only if the primaries are not sRGB's. Many writers add a `gAMA` that does not
/// describe their pixels, and libpng's usual readers show such a file as it is.
#[cfg(feature = "icc")]
fn profile(file: &[u8], embedded: Option<alight_core::Bytes>) -> Option<alight_core::Bytes> {
    use crate::colour::{ColourCodes, profiles};

    const SRGB: [(f32, f32); 4] = [(0.3127, 0.329), (0.64, 0.33), (0.3, 0.6), (0.15, 0.06)];
    let find = |kind: &[u8; 4]| {
        let mut before_pixels =
            super::chunks::chunks(file).take_while(|chunk| chunk.kind != b"IDAT");
        before_pixels.find(|chunk| chunk.kind == kind)
    };
    // Only RGB in the full range.
    if let Some(&[primaries, transfer, 0, 1]) = find(b"cICP").map(|chunk| chunk.data) {
        return profiles::from_codes(ColourCodes { primaries, transfer });
    }
    if embedded.is_some() || find(b"sRGB").is_some() {
        return embedded;
    }
    let chunk = find(b"cHRM")?;
    let number = |index: usize| chunk.word(index) as f32 / 1e5;
    let points = [0, 2, 4, 6].map(|index| (number(index), number(index + 1)));
    let is_near =
        |(a, b): (&(f32, f32), (f32, f32))| (a.0 - b.0).abs().max((a.1 - b.1).abs()) < 0.005;
    if points.iter().zip(SRGB).all(is_near) {
        return None;
    }
    let gamma = find(b"gAMA").map(|chunk| 1e5 / chunk.word(0) as f32);
    profiles::from_chromaticities(points, gamma.filter(|gamma| (0.1..10.0).contains(gamma)))
}
