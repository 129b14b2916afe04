//! Feeds a file to the codec, a piece at a time so that a decode can be cancelled.

use std::time::Duration;

use alight_core::{DecodeRequest, Error, ErrorKind, Limits, Size};
use jxl::api::{
    AlphaMode, Event, JxlBasicInfo, JxlDecoder, JxlDecoderOptions, JxlOutputBuffer, ProfileLevel,
};

use super::NAME;
use crate::fault::{corrupt, guarded, truncated};

/// How much of the file is decoded between two checks for cancellation.
const PIECE: usize = 256 << 10;
/// A guess at what the codec holds for each sample: it works in 32 bits, and may keep a frame.
const BYTES_PER_SAMPLE: u64 = 4;

/// A codec that has read a file's header, and how far into the file it is.
pub(super) struct Stream {
    pub(super) codec: JxlDecoder,
    pub(super) info: JxlBasicInfo,
    /// Upright.
    pub(super) size: Size,
    position: usize,
}

impl Stream {
    pub(super) fn open(file: &[u8], limits: &Limits) -> Result<Self, Error> {
        Self::start(file, limits, false)
    }

    /// For a stream that reads only headers.
    pub(super) fn survey(file: &[u8], limits: &Limits) -> Result<Self, Error> {
        Self::start(file, limits, true)
    }

    fn start(file: &[u8], limits: &Limits, is_survey: bool) -> Result<Self, Error> {
        let mut options = JxlDecoderOptions::default();
        options.scan_frames_only = is_survey;
        options.alpha_mode = AlphaMode::Unpremultiplied;
        options.max_profile_level = ProfileLevel::Main10;
        // A frame may be larger than the picture.
        let samples =
            (limits.decode_bytes / BYTES_PER_SAMPLE).min(limits.pixels.saturating_mul(16));
        options.sample_limit = Some(samples.try_into().unwrap_or(usize::MAX));
        let mut codec = JxlDecoder::new(options);
        let mut rest = file;
        guarded(NAME, || codec.process(&mut rest, None, None).map_err(explain))?;
        let info = codec.basic_info().ok_or_else(|| truncated(NAME))?.clone();
        let side = |length: usize| length.try_into().unwrap_or(u32::MAX);
        let size = Size::new(side(info.size.0), side(info.size.1));
        Ok(Self { codec, info, size, position: file.len() - rest.len() })
    }

    /// The memory for one frame, with an output of `bytes_per_pixel`.
    pub(super) fn working_bytes(&self, bytes_per_pixel: usize) -> u64 {
        let samples = 3 + self.info.extra_channels.len() as u64;
        self.size.area().saturating_mul(samples * BYTES_PER_SAMPLE + bytes_per_pixel as u64)
    }

    /// Passes over all the frames, which also finds a cut in a later one.
    pub(super) fn count_frames(&mut self, request: &DecodeRequest) -> Result<u32, Error> {
        while !matches!(
            self.next_event(None, request)?,
            Event::Complete | Event::FrameComplete { has_more_frames: false }
        ) {}
        Ok(self.codec.scanned_frames().len() as u32)
    }

    /// Fills `pixels` with the next frame, and gives its delay.
    pub(super) fn read_frame(
        &mut self,
        pixels: &mut [u8],
        request: &DecodeRequest,
    ) -> Result<Duration, Error> {
        let mut milliseconds = 0.0;
        loop {
            match self.next_event(Some(pixels), request)? {
                Event::FrameHeader => {
                    milliseconds =
                        self.codec.frame_header().and_then(|frame| frame.duration).unwrap_or(0.0);
                }
                Event::FrameComplete { .. } => break,
                _ => return Err(corrupt(NAME, "it has no frame to show")),
            }
        }
        Ok(Duration::from_micros((milliseconds * 1000.0).round() as u64))
    }

    fn next_event(
        &mut self,
        mut pixels: Option<&mut [u8]>,
        request: &DecodeRequest,
    ) -> Result<Event, Error> {
        let file = request.bytes();
        let rows = self.size.height as usize;
        let mut end = self.position;
        loop {
            request.check_cancelled()?;
            end = file.len().min(end + PIECE);
            let mut piece = &file[self.position..end];
            let mut buffers = pixels.as_deref_mut().map(|pixels| {
                let stride = pixels.len() / rows;
                [JxlOutputBuffer::new(pixels, rows, stride)]
            });
            let buffers = buffers.as_mut().map(|buffers| &mut buffers[..]);
            let event =
                guarded(NAME, || self.codec.process(&mut piece, buffers, None).map_err(explain))?;
            self.position = end - piece.len();
            match event {
                Event::NeedMoreInput { .. } if end == file.len() => return Err(truncated(NAME)),
                Event::NeedMoreInput { .. } => {}
                event => return Ok(event),
            }
        }
    }
}

pub(super) fn explain(cause: jxl::error::Error) -> Error {
    match cause {
        jxl::error::Error::ImageSizeTooLarge(width, height) => {
            let message =
                format!("a JPEG XL frame of {width}x{height} is past the limit on its samples");
            Error::new(ErrorKind::Limit, message)
        }
        cause => corrupt(NAME, cause),
    }
}
