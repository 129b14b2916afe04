//! One frame of a video, or the cover art of a sound file, through an installed ffmpeg.

mod command;
mod process;
mod ranges;

use std::io::{self, BufRead, Read, Seek as _, SeekFrom, Write};
use std::path::Path;
use std::time::Duration;

use alight_core::{
    DecodeOptions, DecodeRequest, Decoded, Decoder, Error, ErrorKind, Excerpt, Layout, Needed, Size,
};
use tempfile::{NamedTempFile, TempPath};

use crate::fault::{corrupt, truncated};
use crate::pixels::allocate;
use crate::sniff::format::Format;
use command::{Seek, frame_command};

const NAME: &str = "video";

pub(crate) struct VideoDecoder;

impl Decoder for VideoDecoder {
    fn handles(&self, bytes: &[u8]) -> bool {
        matches!(Format::of(bytes), Some(Format::Video(_)))
    }

    fn opens_file(&self) -> bool {
        true
    }

    fn needs(&self, excerpt: &Excerpt, options: &DecodeOptions) -> Needed {
        match excerpt.pieces().next().and_then(|(_, start)| Format::of(start)) {
            Some(Format::Video(container)) => ranges::needed(container, excerpt, options),
            _ => Needed::Everything,
        }
    }

    fn media_types(&self) -> &'static [&'static str] {
        &["video/*"]
    }

    fn decode(&self, request: &DecodeRequest) -> Result<Decoded, Error> {
        let Some(Format::Video(container)) = Format::of(request.bytes()) else {
            return Err(Error::new(ErrorKind::Unsupported, "the data is not a video"));
        };
        match request.file() {
            Some(path) => extract(path, container, request),
            // An MP4 may have its index at the end, so ffmpeg cannot take it through a pipe.
            None => {
                let copy = private_copy(request).map_err(|cause| {
                    let message = format!("cannot write the video to a temporary file: {cause}");
                    Error::new(ErrorKind::Io, message).with_cause(cause)
                })?;
                extract(&copy, container, request)
            }
        }
    }
}

/// Only its owner can read it, and it is deleted when dropped. What an excerpt lacks is a hole.
fn private_copy(request: &DecodeRequest) -> io::Result<TempPath> {
    let mut file = NamedTempFile::with_prefix("alight-video-")?;
    match request.excerpt() {
        None => file.write_all(request.bytes())?,
        Some(excerpt) => {
            file.as_file().set_len(excerpt.file_length())?;
            for (offset, bytes) in excerpt.pieces() {
                file.seek(SeekFrom::Start(offset))?;
                file.write_all(bytes)?;
            }
        }
    }
    Ok(file.into_temp_path())
}

fn extract(path: &Path, container: &str, request: &DecodeRequest) -> Result<Decoded, Error> {
    // Learning the duration takes a run of its own, so it is asked for only when it counts.
    let duration = match request.options().frame_fraction {
        Some(_) => length(path, container, request)?,
        None => Duration::ZERO,
    };
    let time = ranges::wanted_time(request.options(), duration);
    // Cover art has no time.
    let time = if command::is_sound(container) { Duration::ZERO } else { time };
    let seeks = [Seek::Exactly(time), Seek::KeyFrameBefore(time)];
    let mut log = String::new();
    for seek in &seeks[..if time.is_zero() { 1 } else { 2 }] {
        let command = frame_command(path, container, *seek, request.limits());
        let frame;
        (frame, log) =
            process::run(command, process::TIMEOUT, request, |output| read_frame(output, request))?;
        match frame {
            Some(frame) => return Ok(frame),
            // A time past the end gives no complaint, unless the stream was entered mid-frame or
            // ffmpeg has looked into a hole.
            None if log.trim().is_empty()
                || command::lacks_index(container)
                || request.excerpt().is_some() => {}
            None => break,
        }
    }
    Err(explain(&log, path, request))
}

/// The duration that ffmpeg prints, or zero if it knows none.
fn length(path: &Path, container: &str, request: &DecodeRequest) -> Result<Duration, Error> {
    let command = command::description_command(path, container, request.limits());
    // It writes nothing there, but the output closes only once it has finished.
    let wait = |output: &mut dyn BufRead| Ok(output.bytes().count());
    let (_, log) = process::run(command, process::TIMEOUT, request, wait)?;
    // The file's own metadata is indented further.
    let stated = log.lines().find_map(|line| line.strip_prefix("  Duration: ")?.split(',').next());
    let seconds = stated.and_then(|time| {
        time.split(':').try_fold(0.0, |high, part| Some(high * 60.0 + part.parse::<f64>().ok()?))
    });
    Ok(seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()).unwrap_or_default())
}

/// Reads a binary PPM, or `None` if ffmpeg wrote none.
fn read_frame(output: &mut dyn BufRead, request: &DecodeRequest) -> Result<Option<Decoded>, Error> {
    let header: Vec<String> = output.take(64).lines().take(3).map_while(Result::ok).collect();
    let size = header.get(1).and_then(|line| {
        let (width, height) = line.split_once(' ')?;
        Some(Size::new(width.parse().ok()?, height.parse().ok()?))
    });
    let Some(size) = size else { return Ok(None) };
    let mut pixels = allocate(request, size, 3)?;
    Ok(output.read_exact(&mut pixels).ok().map(|()| Decoded::new(size, Layout::Rgb, pixels)))
}

fn explain(log: &str, path: &Path, request: &DecodeRequest) -> Error {
    // The name goes first, so that words in it cannot pass for ffmpeg's.
    let log = log.replace(&*command::input_url(path).to_string_lossy(), "input");
    let says = |phrases: &[&str]| phrases.iter().any(|phrase| log.contains(phrase));
    if says(&["exceeds specified max pixel count"]) {
        let pixels = command::max_pixels(request.limits());
        Error::new(ErrorKind::Limit, format!("the video is past the limit of {pixels} pixels"))
    } else if says(&["moov atom not found", "partial file", "prematurely", "End of file"]) {
        truncated(NAME)
    } else if says(&["matches no streams"]) {
        Error::new(ErrorKind::NotAPicture, "the media file has no video track and no cover art")
    } else {
        corrupt(NAME, log.lines().next().unwrap_or("ffmpeg found no frame in it"))
    }
}
