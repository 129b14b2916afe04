//! The tagged fields that describe a page.

use alight_core::Error;

use super::NAME;
use crate::fault::{corrupt, truncated};

/// The fields that are read, by their numbers in TIFF 6.0 and its supplements.
#[derive(Clone, Copy)]
pub(super) enum Tag {
    Width = 256,
    Height = 257,
    BitsPerSample = 258,
    Compression = 259,
    Photometric = 262,
    FillOrder = 266,
    StripOffsets = 273,
    Orientation = 274,
    SamplesPerPixel = 277,
    RowsPerStrip = 278,
    StripLengths = 279,
    PlanarConfiguration = 284,
    T4Options = 292,
    Predictor = 317,
    ColourMap = 320,
    TileWidth = 322,
    TileHeight = 323,
    TileOffsets = 324,
    TileLengths = 325,
    ExtraSamples = 338,
    SampleFormat = 339,
    JpegTables = 347,
    LumaShares = 529,
    Subsampling = 530,
    ReferenceLevels = 532,
    IccProfile = 34675,
}

/// One page's entries.
#[derive(Clone, Copy)]
pub(super) struct Directory<'a> {
    pub(super) file: &'a [u8],
    pub(super) is_big_endian: bool,
    /// Four, or eight in a BigTIFF.
    offset_bytes: usize,
    entries: &'a [u8],
}

impl<'a> Directory<'a> {
    pub(super) fn first(file: &'a [u8]) -> Result<Self, Error> {
        let header = file.get(..8).ok_or_else(|| truncated(NAME))?;
        let is_big_tiff = header[2..4].contains(&b'+');
        let (offset_bytes, count_bytes) = if is_big_tiff { (8, 8) } else { (4, 2) };
        let empty = Self { file, is_big_endian: header[0] == b'M', offset_bytes, entries: &[] };
        let entries = || {
            let start = read_number(
                slice(file, offset_bytes as u64, offset_bytes as u64)?,
                empty.is_big_endian,
            );
            let count = read_number(slice(file, start, count_bytes)?, empty.is_big_endian);
            slice(file, start + count_bytes, count.checked_mul(empty.entry_bytes() as u64)?)
        };
        Ok(Self { entries: entries().ok_or_else(|| truncated(NAME))?, ..empty })
    }

    /// A field's values, which are none if it is absent. It fails if they lie past the end.
    pub(super) fn values(&self, tag: Tag) -> Result<Values<'a>, Error> {
        let number = |bytes| read_number(bytes, self.is_big_endian);
        let mut entries = self.entries.chunks_exact(self.entry_bytes());
        let Some(entry) = entries.find(|entry| number(&entry[..2]) == tag as u64) else {
            return Ok(Values { bytes: &[], width: 1, is_big_endian: false });
        };
        // A fraction is two numbers.
        let (width, per_value) = match number(&entry[2..4]) {
            1 | 2 | 6 | 7 => (1, 1),
            3 | 8 => (2, 1),
            4 | 9 | 11 | 13 => (4, 1),
            5 | 10 => (4, 2),
            12 | 16..=18 => (8, 1),
            _ => return Err(corrupt(NAME, "a field is of no known type")),
        };
        let (count, value) = entry[4..].split_at(self.offset_bytes);
        let length = number(count).saturating_mul(width as u64 * per_value);
        let bytes = slice(value, 0, length).or_else(|| slice(self.file, number(value), length));
        let bytes = bytes.ok_or_else(|| truncated(NAME))?;
        Ok(Values { bytes, width, is_big_endian: self.is_big_endian })
    }

    /// A field's first value.
    pub(super) fn number(&self, tag: Tag) -> Result<Option<u32>, Error> {
        Ok(self.values(tag)?.get(0).map(|number| number.try_into().unwrap_or(u32::MAX)))
    }

    fn entry_bytes(&self) -> usize {
        4 + 2 * self.offset_bytes
    }
}

/// The numbers of one field, still in the file.
#[derive(Clone, Copy)]
pub(super) struct Values<'a> {
    pub(super) bytes: &'a [u8],
    width: usize,
    is_big_endian: bool,
}

impl Values<'_> {
    pub(super) fn len(&self) -> usize {
        self.bytes.len() / self.width
    }

    pub(super) fn get(&self, index: usize) -> Option<u64> {
        let bytes = self.bytes.chunks_exact(self.width).nth(index)?;
        Some(read_number(bytes, self.is_big_endian))
    }

    pub(super) fn fraction(&self, index: usize) -> Option<f32> {
        let denominator = self.get(2 * index + 1).filter(|&denominator| denominator > 0)?;
        Some(self.get(2 * index)? as f32 / denominator as f32)
    }
}

pub(super) fn slice(file: &[u8], start: u64, length: u64) -> Option<&[u8]> {
    file.get(usize::try_from(start).ok()?..)?.get(..usize::try_from(length).ok()?)
}

pub(super) fn read_number(bytes: &[u8], is_big_endian: bool) -> u64 {
    let append = |high: u64, byte: &u8| high << 8 | u64::from(*byte);
    if is_big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rfold(0, append) }
}
