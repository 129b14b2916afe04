//! Writes picture files, and takes them apart to put faults in.

use alight_core::Size;

use crate::loading::{Rgba, samples};

pub(crate) fn png_file(size: (u32, u32), colour: png::ColorType, samples: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, size.0, size.1);
    encoder.set_color(colour);
    encoder.set_compression(png::Compression::Fastest);
    encoder.write_header().unwrap().write_image_data(samples).unwrap();
    file
}

pub(crate) fn rgba_png(size: (u32, u32), colour: impl FnMut(u32, u32) -> Rgba) -> Vec<u8> {
    png_file(size, png::ColorType::Rgba, &samples(size, colour))
}

pub(crate) fn png_chunk(kind: &[u8; 4], data: &[u8]) -> Vec<u8> {
    let body = [kind, data].concat();
    [&(data.len() as u32).to_be_bytes(), &body[..], &crc32fast::hash(&body).to_be_bytes()].concat()
}

/// Puts a chunk right after the header.
pub(crate) fn with_png_chunk(file: &[u8], chunk: &[u8]) -> Vec<u8> {
    [&file[..33], chunk, &file[33..]].concat()
}

pub(crate) fn zlib(data: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, data).unwrap();
    encoder.finish().unwrap()
}

pub(crate) fn exif(orientation: u8) -> Vec<u8> {
    [b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0", &[orientation][..], &[0; 6]].concat()
}

pub(crate) fn riff_chunk(kind: &[u8; 4], data: &[u8]) -> Vec<u8> {
    [kind, &(data.len() as u32).to_le_bytes(), data, &[0][..data.len() % 2]].concat()
}

pub(crate) fn three_bytes(numbers: &[u32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes().into_iter().take(3)).collect()
}

/// The `VP8L` chunk of a picture.
pub(crate) fn lossless_chunk(size: (u32, u32), colour: impl FnMut(u32, u32) -> Rgba) -> Vec<u8> {
    webp::Encoder::from_rgba(&samples(size, colour), size.0, size.1).encode_lossless()[12..]
        .to_vec()
}

pub(crate) fn extended_webp(size: Size, flags: u8, chunks: &[Vec<u8>]) -> Vec<u8> {
    let header = [vec![flags, 0, 0, 0], three_bytes(&[size.width - 1, size.height - 1])].concat();
    riff_chunk(b"RIFF", &[b"WEBP".to_vec(), riff_chunk(b"VP8X", &header), chunks.concat()].concat())
}

/// Red, green, blue and black, by index.
pub(crate) const GIF_PALETTE: [u8; 12] = [255, 0, 0, 0, 255, 0, 0, 0, 255, 0, 0, 0];

pub(crate) fn gif_frame(size: (u16, u16), indices: &[u8]) -> gif::Frame<'static> {
    gif::Frame::from_indexed_pixels(size.0, size.1, indices, None)
}

pub(crate) fn gif_file(
    size: (u16, u16),
    repeat: Option<gif::Repeat>,
    frames: &[gif::Frame<'_>],
) -> Vec<u8> {
    let mut encoder = gif::Encoder::new(Vec::new(), size.0, size.1, &GIF_PALETTE).unwrap();
    if let Some(repeat) = repeat {
        encoder.set_repeat(repeat).unwrap();
    }
    frames.iter().for_each(|frame| encoder.write_frame(frame).unwrap());
    encoder.into_inner().unwrap()
}

/// A Windows bitmap header of 40 bytes, with more fields after them for a later version.
pub(crate) fn bitmap_header(
    size: (i32, i32),
    depth: i32,
    compression: i32,
    more: &[u32],
) -> Vec<u8> {
    let length = 40 + 4 * more.len() as i32;
    let fields = [length, size.0, size.1, 1 | depth << 16, compression, 0, 0, 0, 0, 0];
    fields
        .map(i32::cast_unsigned)
        .iter()
        .chain(more)
        .flat_map(|field| field.to_le_bytes())
        .collect()
}

pub(crate) fn bmp_file(header_and_palette: &[u8], rows: &[u8]) -> Vec<u8> {
    let start = 14 + header_and_palette.len() as u32;
    [b"BM\0\0\0\0\0\0\0\0", &start.to_le_bytes()[..], header_and_palette, rows].concat()
}

pub(crate) fn jpeg_file(size: (u32, u32), colour: impl FnMut(u32, u32) -> Rgba) -> Vec<u8> {
    let mut file = Vec::new();
    let encoder = jpeg_encoder::Encoder::new(&mut file, 89);
    encoder
        .encode(&samples(size, colour), size.0 as u16, size.1 as u16, jpeg_encoder::ColorType::Rgba)
        .unwrap();
    file
}
