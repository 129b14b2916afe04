//! What a file says before its first scan.

use alight_core::{Bytes, Error, Orientation};

use super::colour::ColourModel;
use super::fault::{corrupt, truncated};
use super::frame::Frame;
use super::segments::{END_OF_IMAGE, NUMBER_OF_LINES, START_OF_SCAN, Segments};
use crate::metadata::Metadata;

/// Read once for each decode, and each time that more of a download is judged.
pub(super) struct Header<'a> {
    pub(super) frame: Frame,
    pub(super) colour: ColourModel,
    pub(super) orientation: Orientation,
    /// Whether the height came after the first scan, as a sheet feeder writes it.
    pub(super) has_late_height: bool,
    /// Each starts with its number and the count of parts.
    profile_parts: Vec<&'a [u8]>,
}

impl<'a> Header<'a> {
    pub(super) fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        let mut frame = None;
        let mut exif = None;
        let mut adobe_transform = None;
        let mut is_jfif = false;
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
        let mut frame = frame.ok_or_else(|| corrupt("it has no frame header"))?;
        let late_height = late_height(&frame, segments)?;
        frame.size.height = late_height.unwrap_or(frame.size.height);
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
        Ok(Self {
            frame,
            colour,
            orientation,
            has_late_height: late_height.is_some(),
            profile_parts,
        })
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

/// The height in a DNL segment, which follows the first scan. `segments` is at that scan's data.
///
/// Finding it takes a pass over the scan. So if the frame has a height, it is only looked for when
/// the file ends with one, as a file of one scan does.
fn late_height(frame: &Frame, mut segments: Segments<'_>) -> Result<Option<u32>, Error> {
    const TAIL: usize = 64;
    let tail = &segments.rest[segments.rest.len().saturating_sub(TAIL)..];
    let is_needed = frame.size.height == 0;
    if !is_needed && !tail.windows(4).any(|bytes| bytes == [0xFF, NUMBER_OF_LINES, 0, 4]) {
        return Ok(None);
    }
    match segments.next().map(|segment| (segment.marker, segment.body)) {
        Some((NUMBER_OF_LINES, &[high, low])) if [high, low] != [0, 0] => {
            Ok(Some(u16::from_be_bytes([high, low]).into()))
        }
        _ if !is_needed => Ok(None),
        Some(_) => Err(corrupt("its height is zero")),
        None => Err(truncated()),
    }
}
