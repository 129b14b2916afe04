//! Lossy WebP's codec: a VP8 key frame, as RFC 6386 defines it.
//!
//! ```text
//! header -> for each macroblock: modes -> tokens -> predict + transform -> plane -> filter
//! ```
//!
//! It works one band of 16 rows at a time, so no buffer has the picture's size.

mod bits;
mod filter;
mod header;
mod modes;
mod plane;
mod predict;
mod tables;
mod tokens;
mod transform;

use std::ops::Range;

use alight_core::{Error, Size};

use super::NAME;
use crate::fault::truncated;
use crate::pixels::kernels;
use filter::Filter;
use header::Header;
use modes::{LumaModes, Mode, Modes};
use plane::Plane;
use predict::{ABOVE_PICTURE, Workspace};
use tokens::{Edge, Residue};
use transform::Content;

/// The next band's filter changes three rows of chroma, and upsampling looks one further.
const UNFINISHED_ROWS: usize = 8;

/// What a macroblock leaves for the one below it.
#[derive(Clone, Copy)]
struct Above {
    modes: [Mode; 4],
    tokens: Edge,
    luma: [u8; 16],
    chroma: [[u8; 8]; 2],
}

/// A frame that is being decoded.
pub(super) struct Frame<'a> {
    header: Header<'a>,
    pub(super) luma: Plane<1>,
    pub(super) chroma: Plane<2>,
    /// Whether to run the loop filter. A picture that is shrunk enough looks the same without.
    pub(super) is_filtered: bool,
    above: Vec<Above>,
    /// For each macroblock of the band.
    filters: Vec<Option<Filter>>,
    band: usize,
}

impl<'a> Frame<'a> {
    /// An upper bound on the memory that a frame of this size takes.
    pub(super) fn working_bytes(size: Size) -> u64 {
        u64::from(size.width) * 64 + (16 << 10)
    }

    pub(super) fn open(data: &'a [u8]) -> Result<Self, Error> {
        let header = Header::read(data)?;
        let columns = header.size.width.div_ceil(16) as usize;
        let above = Above {
            modes: Default::default(),
            tokens: Edge::default(),
            luma: [ABOVE_PICTURE; 16],
            chroma: [[ABOVE_PICTURE; 8]; 2],
        };
        Ok(Self {
            header,
            luma: Plane::new(columns),
            chroma: Plane::new(columns),
            is_filtered: true,
            above: vec![above; columns],
            filters: vec![None; columns],
            band: 0,
        })
    }

    pub(super) fn size(&self) -> Size {
        self.header.size
    }

    /// Decodes one more band, and gives the rows of luma that are now final, as are the rows of chroma
    /// around them. `None` after the last.
    pub(super) fn next_rows(&mut self) -> Result<Option<Range<usize>>, Error> {
        let height = self.size().height as usize;
        let top = self.band * 16;
        if top >= height {
            return Ok(None);
        }
        build_band(self);
        let tokens = &self.header.tokens[self.band % self.header.tokens.len()];
        if self.header.modes.has_overrun() || tokens.has_overrun() {
            return Err(truncated(NAME));
        }
        if self.is_filtered {
            filter_band(self);
        }
        self.band += 1;
        let end = if top + 16 >= height { height } else { top + 16 - UNFINISHED_ROWS };
        Ok(Some(top.saturating_sub(UNFINISHED_ROWS)..end))
    }

    #[inline(always)]
    fn build_band(&mut self) {
        let mut left_modes = [Mode::default(); 4];
        let mut left_tokens = Edge::default();
        let mut residue = Residue::default();
        let mut luma = Workspace::<16>::new(self.band > 0);
        let mut chroma = [(); 2].map(|()| Workspace::<8>::new(self.band > 0));
        for column in 0..self.above.len() {
            // At the picture's right edge, the last pixel above is repeated.
            let above_right = match self.above.get(column + 1) {
                Some(next) => next.luma.as_chunks().0[0],
                None => [self.above[column].luma[15]; 4],
            };
            let modes =
                Modes::read(&mut self.header, &mut self.above[column].modes, &mut left_modes);
            self.read_residue(column, &modes, &mut left_tokens, &mut residue);

            let above = &mut self.above[column];
            let Residue { blocks, contents } = &mut residue;
            luma.advance(&above.luma, column == 0);
            match &modes.luma {
                LumaModes::Whole(mode) => luma.build_whole(*mode, blocks, contents),
                LumaModes::Blocks(modes) => luma.build_blocks(modes, above_right, blocks, contents),
            }
            above.luma = luma.row(15);
            for (index, plane) in chroma.iter_mut().enumerate() {
                let first = 16 + 4 * index;
                plane.advance(&above.chroma[index], column == 0);
                plane.build_whole(modes.chroma, &mut blocks[first..], &contents[first..]);
                above.chroma[index] = plane.row(7);
            }
            self.store(column, &luma, &chroma);
        }
    }

    /// Also notes how the macroblock is to be filtered, which depends on its residue.
    #[inline(always)]
    fn read_residue(
        &mut self,
        column: usize,
        modes: &Modes,
        left: &mut Edge,
        residue: &mut Residue,
    ) {
        let Header { segments, probabilities, tokens, has_simple_filter, .. } = &mut self.header;
        let segment = &segments[modes.segment];
        let is_whole = matches!(modes.luma, LumaModes::Whole(_));
        let edges = [&mut self.above[column].tokens, left];
        if modes.has_tokens {
            let partition = self.band & (tokens.len() - 1);
            residue.read(&mut tokens[partition], probabilities, segment, is_whole, edges);
        } else {
            edges.into_iter().for_each(|edge| edge.clear(is_whole));
            residue.contents = [Content::Nothing; 24];
        }
        self.filters[column] = segment.filter[usize::from(!is_whole)].map(|strength| Filter {
            strength,
            is_simple: *has_simple_filter,
            has_inner_edges: !is_whole || residue.contents != [Content::Nothing; 24],
        });
    }

    #[inline(always)]
    fn store(&mut self, column: usize, luma: &Workspace<16>, [u, v]: &[Workspace<8>; 2]) {
        for y in 0..16 {
            *self.luma.line(column, self.band * 16 + y) = luma.row(y);
        }
        for y in 0..8 {
            let (u, v) = (u.row(y), v.row(y));
            let pairs = self.chroma.line(column, self.band * 8 + y);
            for (x, pair) in pairs.as_chunks_mut().0.iter_mut().enumerate() {
                *pair = (u16::from(u[x]) | u16::from(v[x]) << 8).to_le_bytes();
            }
        }
    }
}

kernels! {
    fn build_band(frame: &mut Frame<'_>) {
        frame.build_band();
    }

    fn filter_band(frame: &mut Frame<'_>) {
        for (column, filter) in frame.filters.iter().enumerate() {
            let Some(filter) = filter else { continue };
            filter.apply(&mut frame.luma, column, frame.band);
            // The simple filter leaves the colours alone.
            if !filter.is_simple {
                filter.apply(&mut frame.chroma, column, frame.band);
            }
        }
    }
}
