//! How a page's samples are stored. A chunk is a strip or a tile, of one plane or of all.

use alight_core::{Error, Limits, Orientation, Size};

use super::NAME;
use super::compression::Compression;
use super::directory::{Directory, Tag, Values, slice};
use crate::fault::{corrupt, truncated, unsupported};
use crate::region::check_stored_size;

/// Four inks and an alpha need five. Scientific pictures with more bands are not for showing.
const MOST_SAMPLES: usize = 8;

/// What the samples of a pixel stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Photometric {
    WhiteIsZero,
    BlackIsZero,
    Rgb,
    Palette,
    Cmyk,
    YCbCr,
}

/// How the bits of a sample are read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SampleFormat {
    Unsigned,
    Signed,
    Float,
}

/// What a sample is stored as the difference from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Predictor {
    None,
    SampleBefore,
    /// For floating point, with the bytes of a row sorted by their weight.
    ByteBefore,
}

/// A page whose fields make sense, and whose chunks are all in the file.
pub(super) struct Page<'a> {
    pub(super) directory: Directory<'a>,
    pub(super) size: Size,
    pub(super) orientation: Orientation,
    pub(super) photometric: Photometric,
    pub(super) compression: Compression,
    pub(super) predictor: Predictor,
    pub(super) format: SampleFormat,
    /// In a pixel.
    pub(super) samples: usize,
    /// In a sample.
    pub(super) bits: usize,
    pub(super) chunk_size: Size,
    is_planar: bool,
    offsets: Values<'a>,
    lengths: Values<'a>,
}

pub(super) fn stored_size(directory: &Directory<'_>) -> Result<(Size, Orientation), Error> {
    let side = |tag| directory.number(tag)?.ok_or_else(|| corrupt(NAME, "it has no size"));
    let orientation = directory.number(Tag::Orientation)?.and_then(|value| value.try_into().ok());
    let size = Size::new(side(Tag::Width)?, side(Tag::Height)?);
    Ok((size, Orientation::from_exif(orientation.unwrap_or(1))))
}

impl<'a> Page<'a> {
    pub(super) fn new(directory: Directory<'a>, limits: &Limits) -> Result<Self, Error> {
        let (size, orientation) = stored_size(&directory)?;
        check_stored_size(limits, size)?;
        let compression = Compression::new(directory.number(Tag::Compression)?.unwrap_or(1))?;
        let samples = directory.number(Tag::SamplesPerPixel)?.unwrap_or(1) as usize;
        if !(1..=MOST_SAMPLES).contains(&samples) {
            return Err(unsupported(NAME, format_args!("{samples} samples a pixel")));
        }
        let (bits, format) = sample_type(&directory)?;
        let chunk_size =
            match (directory.number(Tag::TileWidth)?, directory.number(Tag::TileHeight)?) {
                (Some(width), Some(height)) => Size::new(width, height),
                _ => {
                    let rows = directory.number(Tag::RowsPerStrip)?.filter(|&rows| rows > 0);
                    Size::new(size.width, rows.unwrap_or(u32::MAX).min(size.height))
                }
            };
        limits.check_size(chunk_size)?;
        // Some writers put tiles in the fields for strips.
        let either = |tiles, strips| match directory.values(tiles)? {
            values if values.len() > 0 => Ok(values),
            _ => directory.values(strips),
        };
        let page = Self {
            directory,
            size,
            orientation,
            photometric: photometric(&directory, samples, bits)?,
            compression,
            predictor: match directory
                .number(Tag::Predictor)?
                .filter(|_| compression.has_predictor())
            {
                Some(2) => Predictor::SampleBefore,
                Some(3) if format == SampleFormat::Float => Predictor::ByteBefore,
                None | Some(0 | 1) => Predictor::None,
                Some(other) => return Err(unsupported(NAME, format_args!("predictor {other}"))),
            },
            format,
            samples,
            bits,
            chunk_size,
            is_planar: directory.number(Tag::PlanarConfiguration)? == Some(2),
            offsets: either(Tag::TileOffsets, Tag::StripOffsets)?,
            lengths: either(Tag::TileLengths, Tag::StripLengths)?,
        };
        // A cut file must fail for every region, or a cache would keep it.
        let count = page.grid().area().saturating_mul(page.planes() as u64);
        (0..count).try_for_each(|index| page.chunk_at(index).map(drop))?;
        Ok(page)
    }

    pub(super) fn planes(&self) -> usize {
        if self.is_planar { self.samples } else { 1 }
    }

    /// The bytes in one row of a chunk.
    pub(super) fn stride(&self) -> usize {
        (self.chunk_size.width as usize * (self.samples / self.planes()) * self.bits).div_ceil(8)
    }

    /// A row of chunks, one more that is being decompressed, and the rows made from them.
    pub(super) fn working_bytes(&self) -> u64 {
        let row_bits = u64::from(self.chunk_size.width) * (self.samples * self.bits) as u64;
        let chunk =
            (row_bits / 8 + self.samples as u64).saturating_mul(self.chunk_size.height.into());
        let widest = self.size.width.max(self.chunk_size.width);
        let rows = u64::from(widest) * (4 * self.samples as u64 + 16);
        chunk.saturating_mul(u64::from(self.grid().width) + 1).saturating_add(rows)
    }

    /// The stored bytes of a chunk, by its column and row in the grid.
    pub(super) fn chunk(&self, plane: usize, column: u32, row: u32) -> Result<&'a [u8], Error> {
        let grid = self.grid();
        self.chunk_at(
            plane as u64 * grid.area() + u64::from(row) * u64::from(grid.width) + u64::from(column),
        )
    }

    fn chunk_at(&self, index: u64) -> Result<&'a [u8], Error> {
        let file = self.directory.file;
        let start = self.offsets.get(index as usize);
        let start = start.ok_or_else(|| corrupt(NAME, "it lists too few strips or tiles"))?;
        // Old writers leave the lengths out.
        let length =
            self.lengths.get(index as usize).unwrap_or((file.len() as u64).saturating_sub(start));
        slice(file, start, length).ok_or_else(|| truncated(NAME))
    }

    /// The columns and rows of chunks.
    fn grid(&self) -> Size {
        let Size { width, height } = self.chunk_size;
        Size::new(self.size.width.div_ceil(width), self.size.height.div_ceil(height))
    }
}

fn sample_type(directory: &Directory<'_>) -> Result<(usize, SampleFormat), Error> {
    let depths = directory.values(Tag::BitsPerSample)?;
    let bits = depths.get(0).unwrap_or(1);
    if (1..depths.len()).any(|index| depths.get(index) != Some(bits)) {
        return Err(unsupported(NAME, "samples of different depths"));
    }
    let format = match (directory.number(Tag::SampleFormat)?.unwrap_or(1), bits) {
        (1 | 4, 1..=16 | 24 | 32) => SampleFormat::Unsigned,
        (2, 8 | 16 | 32) => SampleFormat::Signed,
        (3, 32) => SampleFormat::Float,
        (format, _) => {
            return Err(unsupported(
                NAME,
                format_args!("samples of {bits} bits in format {format}"),
            ));
        }
    };
    Ok((bits as usize, format))
}

fn photometric(
    directory: &Directory<'_>,
    samples: usize,
    bits: usize,
) -> Result<Photometric, Error> {
    Ok(match directory.number(Tag::Photometric)? {
        None if samples >= 3 => Photometric::Rgb,
        None if bits > 1 => Photometric::BlackIsZero,
        Some(0) | None => Photometric::WhiteIsZero,
        Some(1) => Photometric::BlackIsZero,
        Some(2) => Photometric::Rgb,
        Some(3) => Photometric::Palette,
        Some(5) => Photometric::Cmyk,
        Some(6) if samples == 1 => Photometric::BlackIsZero,
        Some(6) => Photometric::YCbCr,
        Some(8..=10) => return Err(unsupported(NAME, "Lab colour")),
        Some(other) => return Err(unsupported(NAME, format_args!("colour model {other}"))),
    })
}
