//! HEVC pictures. `rust_h265` has every coding tool but reads only 4:2:0 and 4:4:4, so grey and
//! 4:2:2 go to `hpvcd`.

use alight_core::{Error, Size};
use hpvcd::{SampleBuf, VideoDecoder};
use rust_h265::{DecodeError, DecodeLimits, Decoder, PixelData, parse_nal};

use super::layer::padded_area;
use super::planes::{Plane, Planes, Samples};
use super::sps::{Chroma, Sps};
use crate::fault::{corrupt, guarded, unsupported};
use crate::media_boxes::Fields;

const NAME: &str = "HEIC";
const SEQUENCE_PARAMETERS: u8 = 33;

/// Decodes an item that is said to have `size`, with the body of its `hvcC` property.
pub(super) fn decode(
    configuration: Option<&[u8]>,
    data: &[u8],
    size: Size,
) -> Result<Planes, Error> {
    let units = configuration.and_then(|configuration| units(configuration, data));
    let units = units.ok_or_else(|| corrupt(NAME, "its HEVC units are malformed"))?;
    // A still is one picture. A codec would decode and keep any number.
    let starts_picture = |unit: &&&[u8]| kind(unit) < 32 && unit.get(2) >= Some(&0x80);
    if units.iter().filter(starts_picture).count() != 1 {
        return Err(no_picture());
    }
    let mut described = None;
    for unit in units.iter().filter(|unit| kind(unit) == SEQUENCE_PARAMETERS) {
        let sps = Sps::parse(unit).filter(|sps| sps.size.area() <= padded_area(size));
        described = Some(sps.ok_or_else(|| corrupt(NAME, "its HEVC parameters do not fit it"))?);
    }
    let sps = described.ok_or_else(|| corrupt(NAME, "it has no HEVC parameters"))?;
    guarded(NAME, || match sps.chroma {
        Chroma::Quarter | Chroma::Full => decode_common(&units, &sps),
        Chroma::None | Chroma::Half => decode_rare(&units, &sps),
    })
}

fn kind(unit: &[u8]) -> u8 {
    unit[0] >> 1 & 63
}

/// The NAL units of the base layer: the parameter sets of `hvcC`, then those of the item.
fn units<'a>(configuration: &'a [u8], data: &'a [u8]) -> Option<Vec<&'a [u8]>> {
    let mut fields = Fields(configuration.get(21..)?);
    let length_bytes = (fields.number(1)? & 3) as usize + 1;
    let mut units = Vec::new();
    for _ in 0..fields.number(1)? {
        fields.take(1)?;
        for _ in 0..fields.number(2)? {
            let length = fields.number(2)?;
            units.push(fields.take(length as usize)?);
        }
    }
    let mut fields = Fields(data);
    while !fields.0.is_empty() {
        let length = fields.number(length_bytes)?;
        let unit = fields.take(length as usize)?;
        if !unit.is_empty() {
            units.push(unit);
        }
    }
    units.retain(|unit| matches!(unit, [first, second, ..] if first & 1 == 0 && second >> 3 == 0));
    Some(units)
}

fn decode_common(units: &[&[u8]], sps: &Sps) -> Result<Planes, Error> {
    let mut decoder = Decoder::with_limits(DecodeLimits {
        max_picture_pixels: sps.size.area(),
        // The loader's own limit has been applied.
        max_picture_memory_bytes: u64::MAX,
    });
    let explain = |cause| match cause {
        DecodeError::Unsupported(form) => unsupported(NAME, form),
        cause => corrupt(NAME, cause),
    };
    let mut frames =
        units.iter().filter_map(|unit| decoder.decode_nal(&parse_nal(unit)?).transpose());
    let frame = frames.next().transpose().map_err(explain)?.or_else(|| decoder.flush());
    if let Some(cause) = decoder.next_error() {
        return Err(explain(cause));
    }
    let frame = frame.ok_or_else(no_picture)?;
    let is_halved = frame.chroma_format_idc == 1;
    let plane = |data, stride: u32| {
        let samples = match data {
            PixelData::U8(samples) => Samples::Narrow(samples),
            PixelData::U16(samples) => Samples::Wide(samples),
        };
        Plane { samples, stride: stride as usize }
    };
    let chroma_stride = frame.width >> u32::from(is_halved);
    Ok(Planes {
        size: Size::new(frame.width, frame.height),
        depth: sps.depth,
        luma: plane(frame.y, frame.width),
        chroma: Some([plane(frame.u, chroma_stride), plane(frame.v, chroma_stride)]),
        is_halved: (is_halved, is_halved),
        signal: sps.signal,
    })
}

fn decode_rare(units: &[&[u8]], sps: &Sps) -> Result<Planes, Error> {
    const START_CODE: &[u8] = &[0, 0, 0, 1];
    // One inside a unit would begin another, whose parameters were never held to the limits.
    if units.iter().any(|unit| unit.windows(3).any(|bytes| bytes == &START_CODE[1..])) {
        return Err(corrupt(NAME, "its HEVC units are malformed"));
    }
    let stream = Vec::from_iter(units.iter().flat_map(|unit| [START_CODE, unit])).concat();
    let frames =
        VideoDecoder::with_threads(1).decode_all(&stream).map_err(|cause| corrupt(NAME, cause))?;
    let frame = frames.first().ok_or_else(no_picture)?;
    let planes = frame.to_yuv();
    let plane = |data, stride| {
        let samples = match data {
            SampleBuf::U8(samples) => Samples::Narrow(samples),
            SampleBuf::U16(samples) => Samples::Wide(samples),
        };
        Plane { samples, stride }
    };
    let chroma_stride = frame.width().div_ceil(2);
    Ok(Planes {
        size: Size::new(frame.width() as u32, frame.height() as u32),
        depth: sps.depth,
        luma: plane(planes.y, frame.width()),
        chroma: (sps.chroma == Chroma::Half)
            .then(|| [plane(planes.cb, chroma_stride), plane(planes.cr, chroma_stride)]),
        is_halved: (true, false),
        signal: sps.signal,
    })
}

fn no_picture() -> Error {
    corrupt(NAME, "its data holds no whole picture")
}
