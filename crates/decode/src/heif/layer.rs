//! The colour or the alpha of a picture, as a grid of coded tiles. A plain picture is one tile.

use std::ops::Range;

use alight_core::{DecodeRequest, Error, ErrorKind, Size};

use super::NAME;
use super::items::{Item, Items};
use super::picture::stated_size;
use super::planes::Planes;
use crate::fault::{corrupt, unsupported};
use crate::media_boxes::Fields;

/// A guess at what a codec holds for each pixel of a tile, with up to three deep samples.
pub(super) const CODEC_BYTES_PER_PIXEL: u64 = 10;
/// The most that a pixel takes once it is decoded.
const PLANE_BYTES_PER_PIXEL: u64 = 6;
/// Codecs pad a picture to whole blocks, which are at most this many pixels a side.
const PADDING: u32 = 128;

/// The columns of the picture that a decoded tile covers, and its samples.
pub(super) type Tile = (Range<usize>, Planes);

/// Holds one row of tiles at a time, as the codec gave them.
pub(super) struct Layer<'i, 'a> {
    items: &'i Items<'a>,
    pub(super) size: Size,
    tile_size: Size,
    columns: usize,
    pub(super) tiles: Vec<&'i Item<'a>>,
    /// Which row of tiles is in `decoded`.
    current_row: Option<u32>,
    decoded: Vec<Tile>,
}

impl<'i, 'a> Layer<'i, 'a> {
    pub(super) fn new(items: &'i Items<'a>, item: &'i Item<'a>) -> Result<Self, Error> {
        let tiles = match &item.kind {
            b"grid" => item.refers_to(b"dimg").map(|id| items.get(id)).collect::<Result<_, _>>()?,
            b"iovl" | b"iden" => return Err(unsupported(NAME, "a picture derived from others")),
            _ => vec![item],
        };
        Self::of_tiles(items, item, tiles)
    }

    /// With the size and the grid of `item`. It fails if the file lacks any tile's data.
    pub(super) fn of_tiles(
        items: &'i Items<'a>,
        item: &Item<'a>,
        tiles: Vec<&'i Item<'a>>,
    ) -> Result<Self, Error> {
        let size = stated_size(item)?;
        let misfit = || corrupt(NAME, "its tiles do not make up its grid");
        let (rows, columns) = match &item.kind {
            b"grid" => grid_shape(&items.data(item)?).ok_or_else(misfit)?,
            _ => (1, 1),
        };
        let tile_size = stated_size(tiles.first().ok_or_else(misfit)?)?;
        if tiles.len() != (rows * columns) as usize
            || size.width.div_ceil(tile_size.width) > columns
            || size.height.div_ceil(tile_size.height) > rows
        {
            return Err(misfit());
        }
        tiles.iter().try_for_each(|tile| items.pieces(tile).map(drop))?;
        let columns = columns as usize;
        Ok(Self { items, size, tile_size, columns, tiles, current_row: None, decoded: Vec::new() })
    }

    /// The memory for a row of tiles and for the codec, if the limits allow one tile.
    pub(super) fn working_bytes(&self, request: &DecodeRequest) -> Result<u64, Error> {
        request.limits().check_size(self.tile_size)?;
        let held = if self.columns > 1 { self.columns as u64 * PLANE_BYTES_PER_PIXEL } else { 0 };
        Ok(padded_area(self.tile_size).saturating_mul(held + CODEC_BYTES_PER_PIXEL))
    }

    /// The tiles that have `columns` of row `y`, and the number of that row within them. `columns`
    /// must be the same in every call.
    pub(super) fn tiles_at(
        &mut self,
        y: u32,
        columns: Range<u32>,
        request: &DecodeRequest,
    ) -> Result<(&[Tile], usize), Error> {
        let Size { width, height } = self.tile_size;
        if self.current_row.replace(y / height) != Some(y / height) {
            self.decoded.clear();
            for column in columns.start / width..columns.end.div_ceil(width) {
                request.check_cancelled()?;
                let tile = self.tiles[(y / height) as usize * self.columns + column as usize];
                let left = column * width;
                let covered =
                    left as usize..self.size.width.min(left.saturating_add(width)) as usize;
                self.decoded.push((covered, self.decode_tile(tile)?));
            }
        }
        Ok((&self.decoded, (y % height) as usize))
    }

    fn decode_tile(&self, tile: &Item<'_>) -> Result<Planes, Error> {
        let data = self.items.data(tile)?;
        let needs = |codec: &str, feature: &str| {
            let message = format!("reading {codec} needs the cargo feature `{feature}`");
            Error::new(ErrorKind::Unsupported, message)
        };
        let planes = match &tile.kind {
            #[cfg(feature = "avif")]
            b"av01" => super::av1::Av1::new(self.tile_size)?.decode(&data)?,
            #[cfg(feature = "heic")]
            b"hvc1" => super::hevc::decode(tile.property(b"hvcC"), &data, self.tile_size)?,
            kind if kind == b"av01" => return Err(needs("AV1", "avif")),
            kind if kind == b"hvc1" => return Err(needs("HEVC", "heic")),
            kind => {
                return Err(unsupported(NAME, format_args!("the codec `{}`", kind.escape_ascii())));
            }
        };
        planes.covering(self.tile_size)
    }
}

/// The most pixels that a codec may be asked for, by a picture that is said to have `size`.
pub(super) fn padded_area(size: Size) -> u64 {
    Size::new(size.width.saturating_add(PADDING), size.height.saturating_add(PADDING)).area()
}

/// The rows and the columns.
fn grid_shape(data: &[u8]) -> Option<(u32, u32)> {
    let mut fields = Fields(data.get(2..)?);
    Some((fields.number(1)? as u32 + 1, fields.number(1)? as u32 + 1))
}
