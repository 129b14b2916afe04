//! Decodes GIF frames onto the canvas, a row at a time.

use std::time::Duration;

use alight_core::{DecodeRequest, Error, ErrorKind};

use super::NAME;
use super::blocks::{Block, Frame, Screen, Walk};
use super::lzw::Indices;
use crate::animation::{Canvas, Painter, Patch};
use crate::fault::truncated;
use crate::shortfall::excuses_rows;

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

    let mut stream = Indices::new(frame.code_size, frame.data, size.width as usize)?;
    let mut row = vec![[0; 4]; size.width as usize];
    let passes: &[_] =
        if frame.is_interlaced { &[(0, 8), (4, 8), (2, 4), (1, 2)] } else { &[(0, 1)] };
    let lines = passes.iter().flat_map(|&(first, step)| (first..size.height).step_by(step));
    for (y, missing) in lines.zip((1..=size.height).rev()) {
        request.check_cancelled()?;
        let indices = match stream.next_row() {
            Err(error) if excuses_rows(request, &error, missing.into(), size.height.into()) => {
                canvas.is_incomplete = true;
                break;
            }
            indices => indices?,
        };
        for (pixel, index) in row.iter_mut().zip(indices) {
            *pixel = colours[usize::from(*index)];
        }
        canvas.draw(y, row.as_flattened());
    }
    Ok(())
}
