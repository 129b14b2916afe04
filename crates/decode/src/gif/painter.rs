//! Decodes GIF frames onto the canvas, a row at a time.

use std::time::Duration;

use alight_core::{DecodeRequest, Error, ErrorKind};
use weezl::decode::Configuration;
use weezl::{BitOrder, LzwStatus};

use super::NAME;
use super::blocks::{Block, Frame, Screen, SubBlocks, Walk};
use crate::animation::{Canvas, Painter, Patch};
use crate::fault::{corrupt, truncated};
use crate::shortfall::excuses_rows;

/// A step may spend itself on a code that `weezl` has buffered, and it buffers 64 bits.
const MAX_IDLE_STEPS: u32 = 64;

pub(super) struct GifPainter(Walk);

impl Painter for GifPainter {
    fn open(request: &DecodeRequest) -> Result<Self, Error> {
        Ok(Self(Walk::after(&Screen::read(request.bytes())?)))
    }

    fn paint(&mut self, canvas: &mut Canvas, request: &DecodeRequest) -> Result<Duration, Error> {
        let bytes = request.bytes();
        let frame = loop {
            if let Block::Frame(frame) = self.0.next(bytes)?.ok_or_else(|| truncated(NAME))? {
                break frame;
            }
        };
        let delay = frame.delay;
        match draw(frame, Screen::read(bytes)?.palette, canvas, request) {
            Err(error) if self.0.frames_passed == 1 || error.kind() == ErrorKind::Cancelled => {
                Err(error)
            }
            // The file is whole and already showing, so a damaged frame gives the rows that it has.
            _ => Ok(delay),
        }
    }
}

/// Draws all the frames as one.
pub(super) struct TilePainter;

impl Painter for TilePainter {
    fn open(_request: &DecodeRequest) -> Result<Self, Error> {
        Ok(Self)
    }

    fn paint(&mut self, canvas: &mut Canvas, request: &DecodeRequest) -> Result<Duration, Error> {
        let screen = Screen::read(request.bytes())?;
        let mut walk = Walk::after(&screen);
        while let Some(block) = walk.next(request.bytes())? {
            if let Block::Frame(tile) = block {
                draw(tile, screen.palette, canvas, request)?;
            }
        }
        Ok(Duration::ZERO)
    }
}

fn draw(
    frame: Frame<'_>,
    screen_palette: &[u8],
    canvas: &mut Canvas,
    request: &DecodeRequest,
) -> Result<(), Error> {
    let size = frame.patch.size;
    // With no transparent colour there is nothing to blend, and rows are copied.
    canvas.begin(Patch { blends: frame.transparent.is_some(), ..frame.patch });
    if size.is_empty() {
        return Ok(());
    }
    let mut colours = [[0, 0, 0, 255]; 256];
    let palette = if frame.palette.is_empty() { screen_palette } else { frame.palette };
    for (colour, rgb) in colours.iter_mut().zip(palette.chunks_exact(3)) {
        colour[..3].copy_from_slice(rgb);
    }
    if let Some(index) = frame.transparent {
        colours[usize::from(index)] = [0; 4];
    }

    let mut stream = Indices::new(frame.code_size, frame.data)?;
    let mut indices = vec![0; size.width as usize];
    let mut row = vec![[0; 4]; indices.len()];
    let passes: &[_] =
        if frame.is_interlaced { &[(0, 8), (4, 8), (2, 4), (1, 2)] } else { &[(0, 1)] };
    let lines = passes.iter().flat_map(|&(first, step)| (first..size.height).step_by(step));
    for (y, missing) in lines.zip((1..=size.height).rev()) {
        request.check_cancelled()?;
        match stream.fill(&mut indices) {
            Err(error) if excuses_rows(request, &error, missing.into(), size.height.into()) => {
                canvas.is_incomplete = true;
                break;
            }
            filled => filled?,
        }
        for (pixel, index) in row.iter_mut().zip(&indices) {
            *pixel = colours[usize::from(*index)];
        }
        canvas.draw(y, row.as_flattened());
    }
    Ok(())
}

/// A frame's palette indices. Whatever follows the last one is never read.
struct Indices<'a> {
    lzw: weezl::decode::Decoder,
    piece: &'a [u8],
    pieces: SubBlocks<'a>,
}

impl<'a> Indices<'a> {
    fn new(code_size: u8, pieces: SubBlocks<'a>) -> Result<Self, Error> {
        if !(1..=11).contains(&code_size) {
            return Err(corrupt(NAME, format_args!("its LZW code size is {code_size}")));
        }
        let lzw = Configuration::new(BitOrder::Lsb, code_size).with_yield_on_full_buffer(true);
        Ok(Self { lzw: lzw.build(), piece: &[], pieces })
    }

    fn fill(&mut self, mut row: &mut [u8]) -> Result<(), Error> {
        let mut idle_steps = 0;
        loop {
            let step = self.lzw.decode_bytes(self.piece, row);
            self.piece = &self.piece[step.consumed_in..];
            row = &mut row[step.consumed_out..];
            match step.status {
                _ if row.is_empty() => return Ok(()),
                Err(cause) => return Err(corrupt(NAME, cause)),
                Ok(LzwStatus::Done) => return Err(truncated(NAME)),
                Ok(_) if step.consumed_in + step.consumed_out > 0 => idle_steps = 0,
                Ok(_) if idle_steps == MAX_IDLE_STEPS => return Err(truncated(NAME)),
                Ok(_) => idle_steps += 1,
            }
            if self.piece.is_empty() {
                self.piece = self.pieces.next().unwrap_or_default();
            }
        }
    }
}
