//! Finished images as disk cache entries. `docs/disk-format.md` describes the bytes.

use std::borrow::Cow;

use alight_core::{DecodeRequest, Encoder, Error, ErrorKind, Image, PixelFormat, Size};

use crate::fault::{corrupt, truncated};
use crate::pixels::{allocate, pack_565, unpack_565};

const NAME: &str = "cached picture";
const MAGIC_AND_VERSION: [u8; 5] = *b"ALPX\x01";
/// The magic, the version and the checksum of all that follows.
const HEADER: usize = 9;
/// An entry names its pixel format by the place in this list.
const FORMATS: [PixelFormat; 3] =
    [PixelFormat::Rgba8, PixelFormat::PremultipliedRgba8, PixelFormat::Rgb565];

/// Stores images exactly, in a form that is quick to read: QOI behind a short header.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct LosslessEncoder;

impl Encoder for LosslessEncoder {
    fn cache_key(&self) -> String {
        "alpx-1".into()
    }

    fn encode(&self, image: &Image) -> Result<Vec<u8>, Error> {
        let refuse = |why: String| {
            Error::new(ErrorKind::Unsupported, format!("cannot store {image:?}: {why}"))
        };
        let format = FORMATS.iter().position(|format| *format == image.pixel_format());
        let format = format.ok_or_else(|| refuse("its pixel format is unknown".into()))?;
        let samples = match image.pixel_format() {
            PixelFormat::Rgb565 => {
                image.pixels().as_chunks().0.iter().copied().flat_map(unpack_565).collect()
            }
            _ => Cow::Borrowed(image.pixels()),
        };
        let encoder = qoi::Encoder::new(&samples, image.width(), image.height())
            .map_err(|cause| refuse(cause.to_string()))?;

        let mut entry = vec![0; HEADER + 1 + encoder.required_buf_len()];
        let (header, body) = entry.split_at_mut(HEADER);
        body[0] = format as u8;
        let length =
            1 + encoder.encode_to_buf(&mut body[1..]).map_err(|cause| refuse(cause.to_string()))?;
        header[..5].copy_from_slice(&MAGIC_AND_VERSION);
        header[5..].copy_from_slice(&crc32fast::hash(&body[..length]).to_be_bytes());
        entry.truncate(HEADER + length);
        Ok(entry)
    }

    fn decode(&self, request: &DecodeRequest) -> Result<Image, Error> {
        let (format, stream) = open(request.bytes())?;
        let mut decoder = qoi::Decoder::new(stream).map_err(|cause| corrupt(NAME, cause))?;
        let size = Size::new(decoder.header().width, decoder.header().height);
        let channels = if format == PixelFormat::Rgb565 { 3 } else { 4 };
        if usize::from(decoder.channels().as_u8()) != channels {
            return Err(corrupt(NAME, "its channels do not match its pixel format"));
        }
        let mut samples = allocate(request, size, channels)?;
        decoder.decode_to_buf(&mut samples[..]).map_err(|cause| corrupt(NAME, cause))?;
        if format != PixelFormat::Rgb565 {
            return Image::new(size, format, samples);
        }
        let mut words = allocate(request, size, 2)?;
        for (word, fields) in words.as_chunks_mut().0.iter_mut().zip(samples.as_chunks().0) {
            *word = pack_565(*fields);
        }
        Image::new(size, format, words)
    }
}

/// Checks the header, and gives the pixel format and the QOI stream.
fn open(entry: &[u8]) -> Result<(PixelFormat, &[u8]), Error> {
    let Some((header, body @ [format, stream @ ..])) = entry.split_at_checked(HEADER) else {
        return Err(truncated(NAME));
    };
    if header[..5] != MAGIC_AND_VERSION {
        return Err(corrupt(NAME, "its header is not one that this version writes"));
    }
    if header[5..] != crc32fast::hash(body).to_be_bytes() {
        return Err(corrupt(NAME, "its checksum is wrong"));
    }
    let format = FORMATS.get(usize::from(*format));
    Ok((*format.ok_or_else(|| corrupt(NAME, "its pixel format is unknown"))?, stream))
}
