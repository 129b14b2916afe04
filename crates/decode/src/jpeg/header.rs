//! What a file says before its first scan.

use alight_core::{Bytes, Error, Orientation};

use super::colour::ColourModel;
use super::fault::{corrupt, truncated};
use super::frame::Frame;
use super::segments::{END_OF_IMAGE, START_OF_SCAN, Segments};
use crate::metadata::Metadata;

pub(super) struct Header<'a> {
    pub(super) frame: Frame,
    pub(super) colour: ColourModel,
    pub(super) orientation: Orientation,
    /// Each starts with its number and the count of parts.
    profile_parts: Vec<&'a [u8]>,
}

impl<'a> Header<'a> {
    pub(super) fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        let (mut frame, mut exif, mut adobe_transform, mut is_jfif) = (None, None, None, false);
        let mut profile_parts = Vec::new();
        let mut segments = Segments { rest: bytes };
        loop {
            let segment = segments.next().ok_or_else(truncated)?;
            let after = |name: &[u8]| segment.body.strip_prefix(name);
            match segment.marker {
                START_OF_SCAN => break,
                END_OF_IMAGE => return Err(truncated()),
                0xE0 => is_jfif |= after(b"JFIF\0").is_some(),
                0xE1 => exif = exif.or(after(b"Exif\0").and_then(|rest| rest.get(1..))),
                0xE2 => profile_parts.extend(after(b"ICC_PROFILE\0").filter(|part| part.len() > 2)),
                0xEE => {
                    let transform = after(b"Adobe").and_then(|rest| rest.get(6).copied());
                    adobe_transform = transform.or(adobe_transform);
                }
                marker if Frame::is_marker(marker) && frame.is_none() => {
                    frame = Some(Frame::parse(marker, segment.body)?);
                }
                _ => {}
            }
        }
        let frame = frame.ok_or_else(|| corrupt("it has no frame header"))?;
        let ids: Vec<u8> = frame.components.iter().map(|component| component.id).collect();
        let colour = match (ids.len(), adobe_transform) {
            (1, _) => ColourModel::Grey,
            (3, Some(0)) if !is_jfif => ColourModel::Rgb,
            (3, None) if !is_jfif && ids == b"RGB" => ColourModel::Rgb,
            (3, _) => ColourModel::YCbCr,
            (_, None | Some(0)) => ColourModel::Cmyk,
            _ => ColourModel::Ycck,
        };
        let orientation = Metadata::new(exif, None).orientation;
        profile_parts.sort_by_key(|part| part[0]);
        Ok(Self { frame, colour, orientation, profile_parts })
    }

    pub(super) fn metadata(&self) -> Metadata {
        Metadata { orientation: self.orientation, icc_profile: self.icc_profile() }
    }

    /// The ICC profile, unless a part of it is missing.
    fn icc_profile(&self) -> Option<Bytes> {
        let parts = &self.profile_parts;
        let count = usize::from(parts.first()?[1]);
        let bodies: Vec<&[u8]> = parts.iter().map(|part| &part[2..]).collect();
        (count == parts.len()).then(|| bodies.concat().into())
    }
}
