//! The arguments for ffmpeg.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use alight_core::Limits;

/// A codec keeps many reference frames, in a process that the loader's budget cannot see.
const BYTES_PER_PIXEL: u64 = 24;

/// Which frame to ask for.
#[derive(Clone, Copy)]
pub(super) enum Seek {
    Exactly(Duration),
    /// For a time past the end.
    KeyFrameBefore(Duration),
}

impl Seek {
    /// Adds the options for the input, and returns the filters that then pick the frame.
    fn prepare(self, command: &mut Command, container: &str) -> String {
        // Without an index, a seek finds the key frame after its time. Encoders put one every 250
        // frames at the most.
        const LEAD: Duration = Duration::from_secs(12);
        const ONLY_THE_LAST: &str =
            "setpts=N,tpad=stop=1:stop_mode=clone,fps=1/100000:round=down:eof_action=pass,";
        match (self, lacks_index(container)) {
            (Self::Exactly(time), false) => start_at(command, time),
            (Self::Exactly(time), true) => {
                start_at(command, time.saturating_sub(LEAD));
                return format!("trim=start={}us,", time.min(LEAD).as_micros());
            }
            (Self::KeyFrameBefore(time), false) => start_at(command.arg("-noaccurate_seek"), time),
            (Self::KeyFrameBefore(_), true) => {
                command.args(["-skip_frame", "nokey", "-sseof", "-60"]);
                return ONLY_THE_LAST.into();
            }
        }
        String::new()
    }
}

fn start_at(command: &mut Command, time: Duration) {
    if !time.is_zero() {
        // Longer than any video, and short enough for ffmpeg's clock.
        let time = time.min(Duration::from_secs(1 << 24));
        command.args(["-ss", &format!("{}us", time.as_micros())]);
    }
}

/// Writes one upright frame with square pixels to standard output, as a PPM.
pub(super) fn frame_command(path: &Path, container: &str, seek: Seek, limits: &Limits) -> Command {
    let mut command = confined(container, "error", limits);
    let pick = seek.prepare(&mut command, container);
    command.arg("-i").arg(input_url(path));
    let filters = pick
        + "setpts=0,scale=w='iw*clip(sar,1/4,4)':h=ih:flags=bicubic+accurate_rnd+full_chroma_int";
    command.args(["-map", "0:v:0", "-frames:v", "1", "-vf", &filters, "-pix_fmt", "rgb24"]);
    command.args(["-c:v", "ppm", "-f", "image2pipe", "pipe:1"]);
    command
}

/// Describes the input on standard error, and decodes no more than that takes.
pub(super) fn description_command(path: &Path, container: &str, limits: &Limits) -> Command {
    let mut command = confined(container, "info", limits);
    command.arg("-i").arg(input_url(path));
    command
}

/// The options that come before the input's.
fn confined(container: &str, log_level: &str, limits: &Limits) -> Command {
    let mut command = Command::new("ffmpeg");
    command.args(["-nostdin", "-hide_banner", "-loglevel", log_level, "-filter_threads", "1"]);
    // With the demuxer fixed, no content can turn the input into a playlist of other inputs.
    command.args(["-protocol_whitelist", "file", "-format_whitelist", container, "-f", container]);
    command.args(["-threads", "1", "-max_pixels", &max_pixels(limits).to_string()]);
    // Its header describes the codec, and a longer look could run into a hole of an excerpt.
    if container == "matroska" {
        command.args(["-analyzeduration", "1000000"]);
    }
    #[cfg(windows)]
    {
        const CREATE_NO_WINDOW: u32 = 0x0800_0000;
        std::os::windows::process::CommandExt::creation_flags(&mut command, CREATE_NO_WINDOW);
    }
    command
}

pub(super) fn is_sound(container: &str) -> bool {
    matches!(container, "mp3" | "flac" | "aiff" | "wav")
}

pub(super) fn lacks_index(container: &str) -> bool {
    matches!(container, "mpegts" | "mpeg")
}

/// After `file:`, a name such as `-y` or `concat:a|b` is only a name.
pub(super) fn input_url(path: &Path) -> OsString {
    let mut url = OsString::from("file:");
    url.push(path);
    url
}

pub(super) fn max_pixels(limits: &Limits) -> u64 {
    limits.pixels.min(limits.decode_bytes / BYTES_PER_PIXEL).min(i32::MAX as u64)
}
