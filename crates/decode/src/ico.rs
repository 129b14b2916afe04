//! Windows icons and cursors: one picture at several sizes, each a PNG or a bitmap with a mask.

use std::cmp::Reverse;

use alight_core::{DecodeRequest, Decoded, Decoder, Error, Layout, Size};

use crate::bmp::{Header, read_pixels, show_if_invisible};
use crate::fault::{corrupt, truncated};
use crate::little_endian::number;
use crate::pixels::{allocate, to_rgba};
use crate::png::decode_embedded;
use crate::sniff::format::Format;

const NAME: &str = "icon";

pub(crate) struct IcoDecoder;

impl Decoder for IcoDecoder {
    fn handles(&self, bytes: &[u8]) -> bool {
        Format::of(bytes) == Some(Format::Ico)
    }

    fn media_types(&self) -> &'static [&'static str] {
        &["image/vnd.microsoft.icon", "image/x-icon"]
    }

    fn probe(&self, prefix: &[u8]) -> Option<Size> {
        Some(largest(&entries(prefix).ok()?)?.size)
    }

    fn decode(&self, request: &DecodeRequest) -> Result<Decoded, Error> {
        let entries = entries(request.bytes())?;
        let largest = largest(&entries).ok_or_else(|| corrupt(NAME, "it holds no picture"))?;
        request.limits().check_size(largest.size)?;

        // An entry that was drawn for a small size is sharper there than a large one shrunk.
        let wanted = request.options().scaled_size(largest.size);
        let chosen = entries
            .iter()
            .filter(|entry| entry.stands_in_for(largest) && entry.size.width >= wanted.width)
            .min_by_key(|entry| entry.size.width)
            .unwrap_or(largest);
        // A cut file must fail at every size, or a cache would keep it.
        if let Some(doubtful) = entries.iter().find(|entry| !entry.is_whole) {
            doubtful.decode(request)?;
        }
        let mut decoded = chosen.decode(request)?;
        decoded.source_size = largest.size;
        Ok(decoded)
    }
}

/// One of the file's pictures.
struct Entry<'a> {
    size: Size,
    depth: u32,
    data: &'a [u8],
    is_whole: bool,
}

impl Entry<'_> {
    fn decode(&self, request: &DecodeRequest) -> Result<Decoded, Error> {
        match Format::of(self.data) {
            Some(Format::Png) => decode_embedded(self.data, request),
            _ => decode_bitmap(self, request),
        }
    }

    fn stands_in_for(&self, other: &Self) -> bool {
        let cross = |a: Size, b: Size| u64::from(a.width) * u64::from(b.height);
        self.depth >= other.depth && cross(self.size, other.size) == cross(other.size, self.size)
    }
}

fn largest<'e, 'a>(entries: &'e [Entry<'a>]) -> Option<&'e Entry<'a>> {
    entries.iter().min_by_key(|entry| Reverse((entry.size.area(), entry.depth)))
}

/// Sizes and depths come from the pictures themselves, as the directory's are often wrong.
fn entries(file: &[u8]) -> Result<Vec<Entry<'_>>, Error> {
    let directory = file.get(6..6 + 16 * number(file, 4, 2) as usize);
    let directory = directory.ok_or_else(|| truncated(NAME))?;
    let mut entries = Vec::new();
    for record in directory.chunks(16) {
        let (length, start) = (number(record, 8, 4) as usize, number(record, 12, 4) as usize);
        let rest =
            file.get(start..).filter(|rest| rest.len() >= 24).ok_or_else(|| truncated(NAME))?;
        // A length past the end of the file may be a cut or only a slip. Decoding will tell.
        let is_whole = length <= rest.len();
        // One that is too short is a slip, so the picture may reach as far as the next one.
        let starts = directory.chunks(16).map(|record| number(record, 12, 4) as usize);
        let room =
            starts.filter(|&next| next > start).min().map_or(rest.len(), |next| next - start);
        let data = &rest[..length.max(room).min(rest.len())];
        if Format::of(&rest[..24]) == Some(Format::Png) {
            let side = |at: usize| number(rest, at, 4).swap_bytes();
            entries.push(Entry { size: Size::new(side(16), side(20)), depth: 32, data, is_whole });
        } else if let Ok(header) = bitmap_header(data) {
            entries.push(Entry { size: header.size, depth: header.depth, data, is_whole });
        } else if !is_whole {
            return Err(truncated(NAME));
        }
    }
    Ok(entries)
}

fn bitmap_header(data: &[u8]) -> Result<Header<'_>, Error> {
    let mut header = Header::read(data)?;
    // The stated height counts the mask too.
    header.size.height /= 2;
    header.use_fourth_byte();
    Ok(header)
}

fn decode_bitmap(entry: &Entry<'_>, request: &DecodeRequest) -> Result<Decoded, Error> {
    let data = entry.data;
    let header = bitmap_header(data)?;
    let (size, after_header) = (header.size, data.get(header.length..).unwrap_or_default());
    let (palette, rows) =
        after_header.split_at_checked(header.palette_bytes()).ok_or_else(|| truncated(NAME))?;
    let mut decoded = read_pixels(&header, palette, rows, request)?;
    if decoded.layout == Layout::Rgba && !show_if_invisible(&mut decoded) {
        return Ok(decoded);
    }

    let bytes_at = |depth: u32| header.stride(depth) as usize * size.height as usize;
    let mask = rows.get(bytes_at(header.depth)..).unwrap_or_default();
    // Some writers leave the mask out.
    if !entry.is_whole && mask.len() < bytes_at(1) {
        return Err(truncated(NAME));
    }
    let mut pixels = allocate(request, size, 4)?;
    to_rgba(&decoded.pixels, decoded.layout.bytes_per_pixel(), &mut pixels);
    let from_bottom = pixels.as_chunks_mut::<4>().0.chunks_exact_mut(size.width as usize).rev();
    for (row, bits) in from_bottom.zip(mask.chunks_exact(header.stride(1) as usize)) {
        for (x, pixel) in row.iter_mut().enumerate() {
            if bits[x / 8] << (x % 8) & 0x80 != 0 {
                *pixel = [0; 4];
            }
        }
    }
    Ok(Decoded::new(size, Layout::Rgba, pixels))
}
