//! JPEG, decoded straight to a size near the wanted one.
//!
//! ```text
//! header -> scale -> plan -+-> zune                                    baseline at its own size
//!                          +-> bands: sequential ------------------+-> plane -> colour
//!                                     progressive -> coefficients -+
//! ```
//!
//! A block of 8 by 8 pixels becomes 1, 2, 3 or 4 samples a side from its lowest frequencies alone,
//! and the codes of the others are passed over.

mod ac;
mod bands;
mod bits;
#[cfg(feature = "tiff")]
mod chunk;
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
mod sharpness;
mod skip;
mod tables;
mod walk;
mod zune;

use alight_core::{DecodeOptions, DecodeRequest, Decoded, Decoder, Error, ErrorKind, Region, Size};

use crate::region::{check_stored_size, needed_part};
use crate::sniff::format::Format;
#[cfg(feature = "tiff")]
pub(crate) use chunk::decode_chunk;
use header::Header;
use plan::Plan;
use scale::{Scale, needed_eighths};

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
        let decoded =
            read(request, &header, &scale, request.is_prefix() && header.frame.progressive)?;
        let Some(finer) = sharpness::finer_scale(&header, &scale, &decoded, request.options())
        else {
            return Ok(decoded);
        };
        match read(request, &header, &finer, false) {
            Err(error) if error.kind() == ErrorKind::Limit => Ok(decoded),
            sharper => sharper,
        }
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

    /// Only the last scan shows a cut behind a new end marker, and a reduced picture does not read it.
    fn is_slow_to_verify(&self, bytes: &[u8], options: &DecodeOptions) -> bool {
        progressive_header(bytes)
            .is_some_and(|header| !Scale::choose(&header, options, 8).is_full())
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
    let bytes = &request.bytes()[..];
    let frame = &header.frame;
    check_stored_size(request.limits(), frame.size)?;
    let part = needed_part(request, frame.size, header.orientation, (8, 8))?;
    let size = scale.apply(part.size);
    request.limits().check_size(size)?;
    let may_lack_much = request.is_all_received() && request.options().allow_incomplete;
    // Every block takes at least a bit, so a few bytes cannot claim a huge buffer.
    let (columns, rows) = frame.units();
    if columns * rows / 8 > bytes.len() && !may_lack_much {
        return Err(fault::truncated());
    }
    let (plan, lacks_scans) = match is_prefix {
        true => (Plan::for_prefix(bytes, frame, scale)?, false),
        false => match Plan::for_file(bytes, frame, scale, request.verifies()) {
            Err(error) if error.kind() == ErrorKind::Truncated && may_lack_much => {
                (Plan::for_prefix(bytes, frame, scale)?, true)
            }
            plan => (plan?, false),
        },
    };
    let layout = header.colour.layout();
    let length = size.area() * layout.bytes_per_pixel() as u64;
    // Our own decoder is quicker, and a resize hides that its last bit is less exact.
    let keeps_its_size = scale.is_full() && needed_eighths(header, request.options()) >= 8.0;
    let by_zune = keeps_its_size && part.size == frame.size && zune::suits(header, &plan);
    let copy = if by_zune { bytes.len() as u64 } else { 0 };
    request.reserve(length + copy + bands::working_bytes(frame, &plan))?;
    let mut decoded = Decoded::new(size, layout, request.buffer(length as usize));
    if !by_zune || zune::decode(bytes, header, &plan, &mut decoded.pixels).is_none() {
        let Size { width: left, height: top } = scale.apply(Size::new(part.left, part.top));
        let scaled = Region { left, top, size };
        decoded.is_incomplete =
            bands::decode(request, header, scale, &plan, scaled, &mut decoded.pixels)?;
    }
    decoded.is_incomplete |= lacks_scans;
    decoded.source_size = frame.size;
    decoded.part = Some(part).filter(|part| part.size != frame.size);
    decoded.extent = Some(scale.extent(part.size)).filter(|_| !scale.is_full());
    Ok(header.metadata().attach(decoded))
}
