//! Rows of eight-bit grey, RGB or RGBA, from a PNG of any colour type.

use std::io::Cursor;

use alight_core::{Bytes, DecodeRequest, Error, ErrorKind, Layout, Size};
use png::{ColorType, DecodingError, FrameControl, InterlaceInfo, Reader, Transformations};

use super::NAME;
use super::chunks::Survey;
use crate::fault::{corrupt, truncated};
use crate::pixels::to_rgba;

/// The most that the profile and other chunks beside the pixels may inflate to.
const METADATA_BYTES: u64 = 16 << 20;
/// The `png` crate keeps a few raw rows, of up to eight bytes a pixel.
const BYTES_PER_COLUMN: u64 = 8 * 4;

/// A file that is open at its next row.
pub(super) struct Rows(Reader<Cursor<Bytes>>);

impl Rows {
    /// Reads up to the first pixel.
    pub(super) fn open(bytes: Bytes, survey: &Survey<'_>) -> Result<Self, Error> {
        // The crate charges one row to its limit for every frame, and never gives it back.
        let frames = u64::from(survey.animation.map_or(0, |(frames, _)| frames)) + 1;
        let budget = METADATA_BYTES.saturating_add(frames * 4 * u64::from(survey.size.width));
        let limits = png::Limits { bytes: budget.try_into().unwrap_or(usize::MAX) };
        let mut decoder = png::Decoder::new_with_limits(Cursor::new(bytes), limits);
        decoder.set_transformations(Transformations::normalize_to_color8());
        decoder.set_ignore_text_chunk(true);
        decoder.read_info().map(Self).map_err(explain)
    }

    pub(super) fn size(&self) -> Size {
        self.0.info().size().into()
    }

    pub(super) fn layout(&self) -> Layout {
        match self.0.output_color_type().0 {
            ColorType::Grayscale => Layout::Grey,
            ColorType::Rgb => Layout::Rgb,
            _ => Layout::Rgba,
        }
    }

    /// Whether the file has no colour, even if its rows are widened for their alpha.
    #[cfg(feature = "icc")]
    pub(super) fn is_grey(&self) -> bool {
        matches!(self.0.info().color_type, ColorType::Grayscale | ColorType::GrayscaleAlpha)
    }

    pub(super) fn is_interlaced(&self) -> bool {
        self.0.info().interlaced
    }

    pub(super) fn icc_profile(&self) -> Option<&[u8]> {
        self.0.info().icc_profile.as_deref()
    }

    /// The frame that the still picture is, unless the animation leaves it out.
    pub(super) fn first_frame(&self) -> Option<FrameControl> {
        self.0.info().frame_control
    }

    pub(super) fn next_frame(&mut self) -> Result<FrameControl, Error> {
        self.0.next_frame_info().copied().map_err(explain)
    }

    /// The memory for reading rows, which matters in a picture that is all width.
    pub(super) fn working_bytes(&self) -> u64 {
        u64::from(self.size().width) * BYTES_PER_COLUMN
    }

    pub(super) fn read_frame(
        &mut self,
        size: Size,
        pixels: &mut [u8],
        request: &DecodeRequest,
    ) -> Result<(), Error> {
        request.reserve(self.working_bytes())?;
        let channels = self.layout().bytes_per_pixel();
        let stride = size.width as usize * channels;
        if self.is_interlaced() {
            let mut row = vec![0; stride];
            for _ in 0..interlaced_rows(size) {
                request.check_cancelled()?;
                if let InterlaceInfo::Adam7(pass) = self.read_row(&mut row)? {
                    png::expand_interlaced_row(pixels, stride, &row, &pass, channels as u8 * 8);
                }
            }
        } else {
            for row in pixels.chunks_exact_mut(stride) {
                request.check_cancelled()?;
                self.read_row(row)?;
            }
        }
        self.finish_frame()
    }

    pub(super) fn read_row(&mut self, row: &mut [u8]) -> Result<InterlaceInfo, Error> {
        let pass = if self.0.output_color_type().0 == ColorType::GrayscaleAlpha {
            self.0.next_interlaced_row().map_err(explain)?.map(|narrow| {
                to_rgba(narrow.data(), 2, row);
                *narrow.interlace()
            })
        } else {
            self.0.read_row(row).map_err(explain)?
        };
        pass.ok_or_else(|| truncated(NAME))
    }

    /// Checks the last checksum. Once every row is in, it does not matter where the file stops.
    pub(super) fn finish_frame(&mut self) -> Result<(), Error> {
        match self.0.read_row(&mut []).map_err(explain) {
            Err(error) if error.kind() != ErrorKind::Truncated => Err(error),
            _ => Ok(()),
        }
    }
}

/// The rows of all seven passes together.
fn interlaced_rows(size: Size) -> u64 {
    let passes = [(0, 0, 8), (4, 0, 8), (0, 4, 8), (2, 0, 4), (0, 2, 4), (1, 0, 2), (0, 1, 2)];
    let rows = |(left, top, step): (u32, u32, u32)| match size.width > left {
        true => u64::from(size.height.saturating_sub(top).div_ceil(step)),
        false => 0,
    };
    passes.into_iter().map(rows).sum()
}

fn explain(cause: DecodingError) -> Error {
    let text = cause.to_string();
    // The crate keeps the kinds of format error private, so short pixel data is known by its words.
    let ends_early = text.contains("enough data") || text.contains("InsufficientInput");
    let error = match cause {
        DecodingError::IoError(_) => truncated(NAME),
        DecodingError::LimitsExceeded => {
            let message = format!("the PNG's metadata is past the limit of {METADATA_BYTES} bytes");
            Error::new(ErrorKind::Limit, message)
        }
        _ if ends_early => truncated(NAME),
        _ if text.starts_with("CRC error") => corrupt(NAME, "a checksum is wrong"),
        _ => corrupt(NAME, text),
    };
    error.with_cause(cause)
}
