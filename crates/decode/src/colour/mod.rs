//! Colour spaces that a file names by numbers instead of carrying a profile.

#[cfg(any(feature = "png", feature = "avif", feature = "heic", feature = "jxl", feature = "tiff"))]
#[cfg_attr(not(feature = "png"), allow(dead_code))]
pub(crate) mod profiles;
mod tone_map;

pub(crate) use tone_map::ToneMap;

/// A colour space by its code points in ITU-T H.273, as `nclx` and `cICP` give them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ColourCodes {
    pub(crate) primaries: u8,
    pub(crate) transfer: u8,
}

impl ColourCodes {
    pub(crate) const PQ: u8 = 16;
    pub(crate) const HLG: u8 = 18;
}
