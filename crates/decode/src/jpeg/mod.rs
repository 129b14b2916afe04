//! JPEG, decoded straight to a size near the wanted one.
//!
//! ```text
//! header -> scale -> plan -+-> zune                                    full-size baseline
//!                          +-> bands: sequential ------------------+-> plane -> colour
//!                                     progressive -> coefficients -+
//! ```
//!
//! A block of 8 by 8 pixels becomes 1, 2, 3 or 4 samples a side from its lowest frequencies alone,
//! and the codes of the others are passed over.

mod ac;
mod bands;
mod bits;
mod coefficients;
mod colour;
mod fault;
mod frame;
mod header;
mod huffman;
mod idct;
mod plan;
mod plane;
mod progressive;
mod scale;
mod scan;
mod segments;
mod sequential;
mod skip;
mod tables;
mod walk;
mod zune;

use alight_core::{DecodeOptions, DecodeRequest, Decoded, Decoder, Error, Size};

use crate::sniff::format::Format;
use header::Header;
use plan::Plan;
use scale::Scale;

/// A preview has too little detail to be worth more than half the picture's size.
const PREVIEW_EIGHTHS: usize = 4;

/// Reads baseline and progressive JPEG with 8 bits a sample: grey, YCbCr, RGB, CMYK and YCCK, with
/// any sampling.
///
/// A small result is decoded at a reduced scale, without a full-size buffer. A progressive file
/// gives previews, and its thumbnail needs only the start of the download. Arithmetic, lossless and
/// 12-bit files are refused as [`Unsupported`](alight_core::ErrorKind::Unsupported).
pub(crate) struct JpegDecoder;

impl Decoder for JpegDecoder {
    fn handles(&self, bytes: &[u8]) -> bool {
        Format::of(bytes) == Some(Format::Jpeg)
    }

    fn media_types(&self) -> &'static [&'static str] {
        &["image/jpeg"]
    }

    fn probe(&self, prefix: &[u8]) -> Option<Size> {
        let header = Header::parse(prefix).ok()?;
        Some(header.orientation.apply(header.frame.size))
    }

    fn decode(&self, request: &DecodeRequest) -> Result<Decoded, Error> {
        let header = Header::parse(request.bytes())?;
        let scale = Scale::choose(&header, request.options(), 8);
        read(request, &header, &scale, request.is_prefix() && header.frame.progressive)
    }

    fn preview(&self, request: &DecodeRequest) -> Option<Decoded> {
        let header = progressive_header(request.bytes())?;
        let scale = Scale::choose(&header, request.options(), PREVIEW_EIGHTHS);
        read(request, &header, &scale, true).ok()
    }

    fn prefix_suffices(&self, prefix: &[u8], options: &DecodeOptions) -> bool {
        progressive_header(prefix).is_some_and(|header| {
            let scale = Scale::choose(&header, options, 8);
            !scale.is_full() && Plan::prefix_suffices(prefix, &header.frame, &scale)
        })
    }
}

fn progressive_header(bytes: &[u8]) -> Option<Header<'_>> {
    Header::parse(bytes).ok().filter(|header| header.frame.progressive)
}

fn read(
    request: &DecodeRequest,
    header: &Header<'_>,
    scale: &Scale,
    is_prefix: bool,
) -> Result<Decoded, Error> {
    let (bytes, frame) = (&request.bytes()[..], &header.frame);
    request.limits().check_size(frame.size)?;
    // Every block takes at least a bit, so a few bytes cannot claim a huge buffer.
    let (columns, rows) = frame.units();
    if columns * rows / 8 > bytes.len() {
        return Err(fault::truncated());
    }
    let plan = match is_prefix {
        true => Plan::for_prefix(bytes, frame, scale)?,
        false => Plan::for_file(bytes, frame, scale, request.verifies())?,
    };
    let (size, layout) = (scale.apply(frame.size), header.colour.layout());
    let length = size.area() * layout.bytes_per_pixel() as u64;
    let by_zune = scale.is_full() && zune::suits(header, &plan);
    let copy = if by_zune { bytes.len() as u64 } else { 0 };
    request.reserve(length + copy + bands::working_bytes(frame, &plan))?;
    let mut pixels = request.buffer(length as usize);
    if !by_zune || zune::decode(bytes, header, &plan, &mut pixels).is_none() {
        bands::decode(request, header, scale, &plan, &mut pixels)?;
    }
    let mut decoded = Decoded::new(size, layout, pixels);
    decoded.source_size = frame.size;
    decoded.extent = Some(scale.extent(frame.size)).filter(|_| !scale.is_full());
    Ok(header.metadata().attach(decoded))
}
