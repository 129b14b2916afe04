//! What a container says about its pixels.

#![cfg_attr(
    not(any(feature = "gif", feature = "jpeg", feature = "png", feature = "webp")),
    expect(dead_code, reason = "the other formats do not use EXIF")
)]

use alight_core::{Bytes, Decoded, Orientation};

/// What is read from a header and handed to the renderer with the pixels.
#[derive(Clone, Debug, Default)]
pub(crate) struct Metadata {
    pub(crate) orientation: Orientation,
    pub(crate) icc_profile: Option<Bytes>,
}

impl Metadata {
    pub(crate) fn new(exif: Option<&[u8]>, icc_profile: Option<&[u8]>) -> Self {
        // Many writers copy the block from a JPEG with its label still on.
        let tiff = exif.map(|exif| exif.strip_prefix(b"Exif\0\0").unwrap_or(exif));

        Self {
            orientation: Orientation::from_exif(tiff.and_then(orientation_tag).unwrap_or(1)),
            icc_profile: icc_profile.map(|profile| profile.to_vec().into()),
        }
    }

    pub(crate) fn attach(&self, mut decoded: Decoded) -> Decoded {
        decoded.orientation = self.orientation;
        decoded.icc_profile = self.icc_profile.clone();
        decoded
    }
}

/// The `image` crate reads the tag only as 16 bits, and some writers give it 32.
fn orientation_tag(tiff: &[u8]) -> Option<u8> {
    const TAG: usize = 0x112;
    let number = |at: usize, length: usize| {
        let bytes = tiff.get(at..)?.get(..length)?.iter();
        let append = |high: usize, byte: &u8| high << 8 | usize::from(*byte);
        match tiff.first_chunk()? {
            b"MM\0*" => Some(bytes.fold(0, append)),
            b"II*\0" => Some(bytes.rfold(0, append)),
            _ => None,
        }
    };
    let directory = number(4, 4)?;
    let mut entries = (0..number(directory, 2)?).map(|index| directory + 2 + 12 * index);
    let entry = entries.find(|&entry| number(entry, 2) == Some(TAG))?;
    let length = match number(entry + 2, 2)? {
        3 | 8 => 2,
        4 | 9 => 4,
        _ => return None,
    };
    number(entry + 8, length)?.try_into().ok()
}
