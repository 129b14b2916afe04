//! Composes frames: their regions, blending and disposal.

use std::ops::Range;

use alight_core::{Buffer, Bytes, DecodeRequest, Size};

/// What becomes of a frame's region before the next frame is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Disposal {
    #[default]
    Keep,
    /// To transparent. As in browsers, a file's background colour is never shown.
    #[cfg_attr(not(any(feature = "gif", feature = "png", feature = "webp")), expect(dead_code))]
    Clear,
    /// To what it was before the frame.
    Restore,
}

/// Where and how one frame is drawn. What lies outside the canvas is cut off.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Patch {
    pub(crate) left: u32,
    pub(crate) top: u32,
    pub(crate) size: Size,
    /// Whether it is laid over the canvas, or replaces it.
    pub(crate) blends: bool,
    pub(crate) disposal: Disposal,
}

/// RGBA with straight alpha, transparent at first.
pub(crate) struct Canvas {
    pub(super) pixels: Buffer,
    /// Set by a painter that learns the colour space only from the coded frames.
    pub(crate) icc_profile: Option<Bytes>,
    /// Set by a painter that ran out of data and was allowed to.
    pub(crate) is_incomplete: bool,
    size: Size,
    patch: Patch,
    covered: Vec<u8>,
}

impl Canvas {
    pub(super) fn new(request: &DecodeRequest, size: Size) -> Self {
        let pixels = request.buffer(size.area() as usize * 4);
        Self {
            pixels,
            icc_profile: None,
            is_incomplete: false,
            size,
            patch: Patch::default(),
            covered: Vec::new(),
        }
    }

    /// Disposes of the last frame and starts the next.
    pub(crate) fn begin(&mut self, patch: Patch) {
        let mut covered = &self.covered[..];
        for row in self.rows() {
            let row = &mut self.pixels[row];
            match self.patch.disposal {
                Disposal::Keep => break,
                Disposal::Clear => row.fill(0),
                Disposal::Restore => {
                    row.copy_from_slice(&covered[..row.len()]);
                    covered = &covered[row.len()..];
                }
            }
        }
        self.patch = patch;
        self.covered.clear();
        if patch.disposal == Disposal::Restore {
            for row in self.rows() {
                self.covered.extend_from_slice(&self.pixels[row]);
            }
        }
    }

    /// Draws the whole frame, from pixels of one, three or four channels.
    #[cfg(any(feature = "jxl", feature = "png", feature = "webp"))]
    pub(crate) fn draw_all(&mut self, pixels: &[u8], channels: usize) {
        let width = self.patch.size.width as usize;
        let mut rgba = vec![0; width * 4];
        for (y, row) in (0..).zip(pixels.chunks_exact(width * channels)) {
            crate::pixels::to_rgba(row, channels, &mut rgba);
            self.draw(y, &rgba);
        }
    }

    /// Draws row `y` of the frame.
    pub(crate) fn draw(&mut self, y: u32, rgba: &[u8]) {
        let Some(row) = self.rows().nth(y as usize) else { return };
        let row = &mut self.pixels[row];
        if !self.patch.blends {
            return row.copy_from_slice(&rgba[..row.len()]);
        }
        for (below, above) in row.as_chunks_mut().0.iter_mut().zip(rgba.as_chunks::<4>().0) {
            match above[3] {
                0 => {}
                255 => *below = *above,
                _ => *below = over(*above, *below),
            }
        }
    }

    /// The bytes of each row that the frame covers.
    fn rows(&self) -> Rows {
        let clip = |start: u32, length: u32, limit: u32| {
            start.min(limit) as usize..start.saturating_add(length).min(limit) as usize
        };
        Rows {
            lines: clip(self.patch.top, self.patch.size.height, self.size.height),
            columns: clip(self.patch.left, self.patch.size.width, self.size.width),
            width: self.size.width as usize,
        }
    }
}

struct Rows {
    lines: Range<usize>,
    columns: Range<usize>,
    width: usize,
}

impl Iterator for Rows {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Range<usize>> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<Range<usize>> {
        let start = self.lines.nth(skipped)? * self.width;
        Some((start + self.columns.start) * 4..(start + self.columns.end) * 4)
    }
}

fn over(above: [u8; 4], below: [u8; 4]) -> [u8; 4] {
    let upper = u32::from(above[3]) * 255;
    let lower = u32::from(below[3]) * u32::from(255 - above[3]);
    let total = upper + lower;
    let mix = |channel: usize| {
        let sum = u32::from(above[channel]) * upper + u32::from(below[channel]) * lower;
        ((sum + total / 2) / total) as u8
    };
    [mix(0), mix(1), mix(2), ((total + 127) / 255) as u8]
}
