//! What a container says about its pixels.

use alight_core::{Bytes, Decoded, Orientation};

#[derive(Clone, Debug, Default)]
pub(crate) struct Metadata {
    pub(crate) orientation: Orientation,
    pub(crate) icc_profile: Option<Bytes>,
}

impl Metadata {
    pub(crate) fn new(exif: Option<&[u8]>, icc_profile: Option<&[u8]>) -> Self {
        // Many writers copy the block from a JPEG with its label still on.
        let tiff = exif.map(|exif| exif.strip_prefix(b"Exif\0\0").unwrap_or(exif));
        let orientation = tiff.and_then(image::metadata::Orientation::from_exif_chunk);
        Self {
            orientation: Orientation::from_exif(orientation.map_or(1, |found| found.to_exif())),
            icc_profile: icc_profile.map(|profile| profile.to_vec().into()),
        }
    }

    pub(crate) fn attach(&self, mut decoded: Decoded) -> Decoded {
        decoded.orientation = self.orientation;
        decoded.icc_profile = self.icc_profile.clone();
        decoded
    }
}
