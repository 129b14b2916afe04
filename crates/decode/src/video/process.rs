//! Runs ffmpeg so that it never outlives its load.

use std::io::{self, BufRead, BufReader, Read};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use alight_core::{DecodeRequest, Error, ErrorKind};

pub(super) const TIMEOUT: Duration = Duration::from_secs(30);
/// How often the request is asked whether it was cancelled.
const POLL: Duration = Duration::from_millis(20);
const LOG_BYTES: u64 = 16 << 10;

/// Gives what `read` made of the standard output, and the start of the standard error.
pub(super) fn run<T>(
    mut command: Command,
    timeout: Duration,
    request: &DecodeRequest,
    read: impl FnOnce(&mut dyn BufRead) -> Result<T, Error>,
) -> Result<(T, String), Error> {
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().map_err(cannot_start)?;
    let (output, errors) = child.stdout.take().zip(child.stderr.take()).expect("both are piped");
    thread::scope(|scope| {
        let (reading, finished) = mpsc::channel();
        let watch = scope.spawn(move || watch(child, &finished, timeout, request));
        let log = scope.spawn(move || read_log(errors));
        let result = read(&mut BufReader::new(output));
        drop(reading);
        watch.join().expect("the watch does not panic")?;
        Ok((result?, log.join().unwrap_or_default()))
    })
}

/// Ends the child once the reading is over, the load is cancelled, or the time is up.
fn watch(
    mut child: Child,
    finished: &Receiver<()>,
    timeout: Duration,
    request: &DecodeRequest,
) -> Result<(), Error> {
    let deadline = Instant::now() + timeout;
    let mut outcome = Ok(());
    while outcome.is_ok() && finished.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
        outcome = request.check_cancelled();
        if Instant::now() >= deadline {
            let message = format!("ffmpeg gave no frame within {timeout:?}");
            // The same file would take as long again.
            outcome = Err(Error::new(ErrorKind::Timeout, message).with_temporary(false));
        }
    }
    // Both fail only for a child that is already gone.
    let _ = child.kill();
    let _ = child.wait();
    outcome
}

/// Reads to the end, as a full pipe would stall the child.
fn read_log(mut errors: impl Read) -> String {
    let mut start = Vec::new();
    let _ = errors.by_ref().take(LOG_BYTES).read_to_end(&mut start);
    let _ = io::copy(&mut errors, &mut io::sink());
    String::from_utf8_lossy(&start).into_owned()
}

fn cannot_start(cause: io::Error) -> Error {
    let error = match cause.kind() {
        io::ErrorKind::NotFound => Error::new(
            ErrorKind::Unsupported,
            "reading video needs ffmpeg, which is not on the PATH",
        ),
        _ => Error::new(ErrorKind::Io, format!("cannot start ffmpeg: {cause}")),
    };
    error.with_cause(cause)
}

#[cfg(test)]
mod tests {
    use alight_core::DecodeOptions;

    use super::*;

    fn failure(command: Command) -> Error {
        let request = DecodeRequest::new(Vec::new(), DecodeOptions::default());
        run(command, POLL, &request, |output| Ok(output.bytes().count())).unwrap_err()
    }

    #[test]
    fn a_missing_ffmpeg_is_named() {
        let error = failure(Command::new(tempfile::tempdir().unwrap().path().join("ffmpeg")));
        assert_eq!(error.kind(), ErrorKind::Unsupported);
        assert!(error.message().contains("needs ffmpeg"), "{error}");
    }

    #[test]
    fn an_ffmpeg_that_never_finishes_is_ended() {
        let mut endless = Command::new("ffmpeg");
        endless.args(["-re", "-f", "lavfi", "-i", "nullsrc=s=16x16", "-f", "null", "-"]);
        let error = failure(endless);
        assert_eq!((error.kind(), error.is_temporary()), (ErrorKind::Timeout, false));
    }
}
