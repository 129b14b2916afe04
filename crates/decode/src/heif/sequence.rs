//! An animated AVIF: a track of colour, and perhaps one of alpha.

use std::time::Duration;

use alight_core::{DecodeRequest, Decoded, Error, Plays, Size};

use super::av1::Av1;
use super::colour::{Converter, Description};
use super::items::Property;
use super::layer::{CODEC_BYTES_PER_PIXEL, padded_area};
use super::picture::View;
use super::planes::Planes;
use super::still::stretch_into;
use crate::animation::{Canvas, FrameSequence, Painter, Patch};
use crate::fault::{corrupt, truncated};
use crate::media_boxes::{Fields, Sample, boxes, find, samples, tracks};
use crate::metadata::Metadata;
use crate::pixels::{clamp_to_alpha, unpremultiply};

const NAME: &str = "AVIF";
/// More than nine hours at 30 frames a second.
const MOST_FRAMES: usize = 1 << 20;

/// Whether the brands say that there is a sequence, which then wins over the still picture.
pub(super) fn is_announced(file: &[u8]) -> bool {
    find(file, &[b"ftyp"]).is_some_and(|brands| brands.as_chunks().0.contains(b"avis"))
}

pub(super) fn upright_size(prefix: &[u8]) -> Option<Size> {
    let view = Track::find(prefix).ok()?.0.view().ok()?;
    Some(view.turn.apply(view.crop.size))
}

pub(super) fn decode(request: &DecodeRequest) -> Result<Decoded, Error> {
    let (track, _) = Track::find(request.bytes())?;
    let view = track.view()?;
    let frames = track.samples(request.bytes())?.len() as u32;
    let metadata = Metadata { orientation: view.turn.orientation(), icc_profile: None };
    FrameSequence {
        size: view.crop.size,
        frames,
        plays: track.plays().unwrap_or(Plays::Forever),
        metadata,
    }
    .decode::<AvifPainter>(request)
}

/// A `trak` box, with what its first sample entry says.
struct Track<'a> {
    body: &'a [u8],
    size: Size,
    properties: Vec<Property<'a>>,
}

impl<'a> Track<'a> {
    /// The colour and the alpha.
    fn find(file: &'a [u8]) -> Result<(Self, Option<Self>), Error> {
        let movie = find(file, &[b"moov"]).ok_or_else(|| truncated(NAME))?;
        let is_auxiliary = |track: &Self| find(track.body, &[b"tref", b"auxl"]).is_some();
        let all = || tracks(movie, &[b"pict", b"vide", b"auxv"]).filter_map(Self::new);
        let colour = all().find(|track| !is_auxiliary(track));
        let colour = colour.ok_or_else(|| corrupt(NAME, "its sequence has no AV1 track"))?;
        // One that does not name its purpose is alpha too.
        let is_alpha = |track: &Self| {
            let mut names = track.properties.iter().filter(|(kind, _)| kind == b"auxi");
            is_auxiliary(track) && names.all(|(_, name)| name.ends_with(b":alpha\0"))
        };
        Ok((colour, all().find(is_alpha)))
    }

    fn new(body: &'a [u8]) -> Option<Self> {
        let entries = find(body, &[b"mdia", b"minf", b"stbl", b"stsd"])?.get(8..)?;
        let entry = find(entries, &[b"av01"])?;
        let mut fields = Fields(entry.get(24..)?);
        let size = Size::new(fields.number(2)? as u32, fields.number(2)? as u32);
        let properties = boxes(entry.get(78..)?).collect();
        (!size.is_empty()).then_some(Self { body, size, properties })
    }

    fn view(&self) -> Result<View, Error> {
        View::new(self.size, &self.properties)
    }

    fn samples(&self, file: &[u8]) -> Result<Vec<Sample>, Error> {
        let listed = samples(self.body).into_iter().flatten().take(MOST_FRAMES.min(file.len()));
        let listed: Vec<_> = listed.collect();
        if listed.iter().any(|sample| sample.bytes.end > file.len()) {
            return Err(truncated(NAME));
        }
        if listed.is_empty() || listed.iter().any(|sample| sample.bytes.is_empty()) {
            return Err(corrupt(NAME, "its table of frames is malformed"));
        }
        Ok(listed)
    }

    /// The edit list repeats to fill the track's duration. `None` if there is none, or no end.
    fn plays(&self) -> Option<Plays> {
        let time_bytes = |version| if version == 1 { 8 } else { 4 };
        let (version, flags, mut edits) = Fields::versioned(find(self.body, &[b"edts", b"elst"])?)?;
        if flags & 1 == 0 {
            return Some(Plays::ONCE);
        }
        edits.take(4)?;
        let once = edits.number(time_bytes(version)).filter(|&ticks| ticks > 0)?;
        let (version, _, mut header) = Fields::versioned(find(self.body, &[b"tkhd"])?)?;
        header.take(2 * time_bytes(version) + 8)?;
        let endless = u64::MAX >> (64 - 8 * time_bytes(version));
        let total = header.number(time_bytes(version)).filter(|&ticks| ticks != endless)?;
        Some(Plays::from_count(i32::try_from(total.div_ceil(once)).ok()?.cast_unsigned()))
    }
}

/// A track that is being played.
struct Stream {
    codec: Av1,
    size: Size,
    samples: std::vec::IntoIter<Sample>,
}

impl Stream {
    fn open(track: &Track<'_>, request: &DecodeRequest) -> Result<Self, Error> {
        request.limits().check_size(track.size)?;
        let samples = track.samples(request.bytes())?.into_iter();
        Ok(Self { codec: Av1::new(track.size)?, size: track.size, samples })
    }

    fn next(&mut self, request: &DecodeRequest) -> Result<(Planes, Duration), Error> {
        // The codec also keeps frames to predict from.
        request.reserve(padded_area(self.size) * CODEC_BYTES_PER_PIXEL * 2)?;
        let sample = self.samples.next().ok_or_else(|| corrupt(NAME, "its alpha ends early"))?;
        let planes = self.codec.decode(&request.bytes()[sample.bytes])?;
        Ok((planes.covering(self.size)?, sample.duration))
    }
}

/// Every frame replaces the whole canvas.
struct AvifPainter {
    colour: Stream,
    alpha: Option<Stream>,
    is_premultiplied: bool,
    view: View,
    description: Description,
    /// Made for the first frame.
    converter: Option<Converter>,
}

impl Painter for AvifPainter {
    fn open(request: &DecodeRequest) -> Result<Self, Error> {
        let (colour, alpha) = Track::find(request.bytes())?;
        Ok(Self {
            colour: Stream::open(&colour, request)?,
            alpha: alpha.map(|alpha| Stream::open(&alpha, request)).transpose()?,
            is_premultiplied: find(colour.body, &[b"tref", b"prem"]).is_some(),
            view: colour.view()?,
            description: Description::new(colour.properties),
            converter: None,
        })
    }

    fn paint(&mut self, canvas: &mut Canvas, request: &DecodeRequest) -> Result<Duration, Error> {
        let (colour, delay) = self.colour.next(request)?;
        let alpha = self.alpha.as_mut().map(|alpha| alpha.next(request)).transpose()?;
        let converter = self.converter.get_or_insert_with(|| self.description.converter(&colour));
        canvas.icc_profile.clone_from(&converter.icc_profile);
        let crop = self.view.crop;
        canvas.begin(Patch { size: crop.size, ..Patch::default() });
        let mut row = vec![0; colour.size.width as usize * 4];
        let mut alphas = Vec::new();
        for y in 0..crop.size.height {
            request.check_cancelled()?;
            converter.write_colour(&colour, (y + crop.top) as usize, &mut row)?;
            if let Some((alpha, _)) = &alpha {
                alphas.resize(alpha.size.width as usize, 0);
                let line = (y + crop.top) * alpha.size.height / colour.size.height;
                converter.write_alpha(alpha, line as usize, &mut alphas);
                stretch_into(&alphas, &mut row);
            }
            if self.is_premultiplied {
                clamp_to_alpha(&mut row);
                unpremultiply(&mut row);
            }
            canvas.draw(y, &row[crop.left as usize * 4..]);
        }
        Ok(delay)
    }
}
