//! Apple's CgBI, which Xcode makes of the PNGs in an app: its pixels are deflated without zlib's
//! frame, and are blue, green and red, premultiplied.

use std::io::{self, Read, Write};

use alight_core::{DecodeRequest, Decoded, Error, Layout, Size};
use flate2::Compression;
use flate2::read::DeflateDecoder;
use flate2::write::ZlibEncoder;

use super::chunks::{Survey, chunks};
use super::rows::Rows;
use super::{NAME, colour, read_whole};
use crate::fault::{corrupt, truncated};
use crate::pixels::clamp_to_alpha;

pub(super) fn is_cgbi(file: &[u8]) -> bool {
    chunks(file).next().is_some_and(|chunk| chunk.kind == b"CgBI")
}

pub(super) fn decode(request: &DecodeRequest) -> Result<Decoded, Error> {
    let file = standard_file(request)?;
    let survey = Survey::of(&file, request)?;
    let rows = Rows::open(file.clone().into(), &survey)?;
    let metadata = colour::metadata(&file, &rows, &survey);
    let mut decoded = metadata.attach(read_whole(rows, request)?);
    let channels = decoded.layout.bytes_per_pixel();
    if channels >= 3 {
        decoded.pixels.chunks_exact_mut(channels).for_each(|pixel| pixel.swap(0, 2));
    }
    if decoded.layout == Layout::Rgba {
        clamp_to_alpha(&mut decoded.pixels);
        decoded.layout = Layout::PremultipliedRgba;
    }
    Ok(decoded)
}

/// The same samples in a file that a PNG reader takes.
fn standard_file(request: &DecodeRequest) -> Result<Vec<u8>, Error> {
    let bytes = request.bytes();
    let header = chunks(bytes).find(|chunk| chunk.kind == b"IHDR" && chunk.is_whole);
    let header = header.ok_or_else(|| truncated(NAME))?;
    let size = Size::new(header.word(0), header.word(1));
    request.limits().check_size(size)?;
    // Four bytes a pixel, and a filter for each row of each pass.
    let most = size.area().saturating_mul(4).saturating_add(u64::from(size.height) * 2 + 8);
    request.reserve(most.saturating_mul(2).saturating_add(bytes.len() as u64))?;

    let pieces = chunks(bytes).filter(|chunk| chunk.kind == b"IDAT");
    let deflated: Vec<u8> = pieces.flat_map(|chunk| chunk.data).copied().collect();
    let mut framed = ZlibEncoder::new(Vec::new(), Compression::none());
    let pixels = io::copy(&mut DeflateDecoder::new(&deflated[..]).take(most), &mut framed)
        .and_then(|_| framed.flush())
        .and_then(|()| framed.finish())
        .map_err(|cause| match cause.kind() {
            io::ErrorKind::UnexpectedEof => truncated(NAME),
            _ => corrupt(NAME, cause),
        })?;

    let mut file = bytes[..8].to_vec();
    let before = chunks(bytes).skip(1).take_while(|chunk| chunk.kind != b"IDAT");
    let before = before.map(|chunk| (chunk.kind, chunk.data));
    for (kind, data) in before.chain([(b"IDAT", &pixels[..]), (b"IEND", &[][..])]) {
        file.extend((data.len() as u32).to_be_bytes());
        let start = file.len();
        file.extend(kind);
        file.extend(data);
        file.extend(crc32fast::hash(&file[start..]).to_be_bytes());
    }
    Ok(file)
}
