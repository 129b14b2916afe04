//! Reading a file into a body, off the executor.

use std::fs::{self, File, Metadata};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use alight_core::{Body, BodyInfo, Error, ErrorKind, FetchRequest, Fetched, Freshness};

/// Enough for a decoder to tell whether it would rather open the file itself.
const HEAD_BYTES: u64 = 4096;

/// A file of which only the start has been read, since a decoder may want its path instead.
struct OpenedFile {
    file: File,
    length: u64,
    head: Vec<u8>,
}

pub(super) async fn file(
    path: PathBuf,
    request: &FetchRequest,
    body: &mut Body,
) -> Result<Fetched, Error> {
    let own_path = path.clone();
    let cached = request.validator().map(str::to_owned);
    let (validator, opened) = request.unblock(move || open(&own_path, cached)).await?;
    let freshness = always_check(validator);
    let Some(OpenedFile { file, length, head }) = opened else {
        return Ok(Fetched::Unchanged(freshness));
    };
    if body.offer_file(path, &head, freshness.clone()) {
        return Ok(Fetched::Complete);
    }
    let limits = *body.limits();
    // Declaring the length checks it, and waits for the memory before anything more is read.
    let mut info = BodyInfo::default();
    info.length = Some(length);
    body.begin(info)?;
    let mut buffer = body.buffer(length as usize);
    buffer.extend_from_slice(&head);
    if head.len() as u64 == HEAD_BYTES {
        // The file may have grown since its length was taken.
        let mut rest = file.take(limits.body_bytes);
        let read_rest = move || rest.read_to_end(&mut buffer).map(|_| buffer).map_err(unreadable);
        buffer = request.unblock(read_rest).await?;
    }
    body.set(alight_core::Bytes::new(buffer), freshness).map(|()| Fetched::Complete)
}

/// Opens nothing if the file still matches `cached`.
fn open(path: &Path, cached: Option<String>) -> Result<(String, Option<OpenedFile>), Error> {
    // Opening a pipe would wait for a writer, so the kind of file is looked at first.
    let about = fs::metadata(path).map_err(unreadable)?;
    if !about.is_file() {
        let kind = if about.is_dir() { "a directory" } else { "a pipe, socket or device" };
        return Err(Error::new(ErrorKind::InvalidInput, format!("this is {kind}, not a file")));
    }
    // It is taken before the bytes, so that a change during the read shows the next time.
    let validator = validator(path, &about);
    if cached.as_ref() == Some(&validator) {
        return Ok((validator, None));
    }
    wait_out_tick(&about);
    let file = File::open(path).map_err(unreadable)?;
    let mut head = Vec::with_capacity(HEAD_BYTES as usize);
    (&file).take(HEAD_BYTES).read_to_end(&mut head).map_err(unreadable)?;
    Ok((validator, Some(OpenedFile { file, length: about.len(), head })))
}

/// File times advance in ticks, so a second write within the tick of the first leaves them as they
/// are. Reading only after it makes sure that the bytes are those the validator stands for.
fn wait_out_tick(about: &Metadata) {
    const TICK: Duration = Duration::from_millis(16);
    if let Some(age) = about.modified().ok().and_then(|time| time.elapsed().ok()) {
        std::thread::sleep(TICK.saturating_sub(age));
    }
}

#[cfg_attr(not(windows), expect(unused_variables))]
fn validator(path: &Path, about: &Metadata) -> String {
    let nanoseconds = |time: SystemTime| match time.duration_since(UNIX_EPOCH) {
        Ok(after) => after.as_nanos() as i128,
        Err(before) => -(before.duration().as_nanos() as i128),
    };
    let text = format!("{} {}", about.len(), about.modified().map_or(0, nanoseconds));
    // These also show a replacement that kept the size and the modification time.
    #[cfg(unix)]
    let text = {
        use std::os::unix::fs::MetadataExt;
        format!("{text} {} {}.{:09}", about.ino(), about.ctime(), about.ctime_nsec())
    };
    // Not the creation time, which Windows hands on to a file that takes over a name.
    #[cfg(windows)]
    let text = {
        let facts =
            winapi_util::Handle::from_path_any(path).and_then(winapi_util::file::information);
        format!("{text} {}", facts.map_or(0, |facts| facts.file_index()))
    };
    text
}

/// For a source that is cheap to check, and can change at any time.
pub(super) fn always_check(validator: String) -> Freshness {
    let mut freshness = Freshness::default();
    (freshness.lifetime, freshness.validator) = (Some(Duration::ZERO), Some(validator));
    freshness
}

fn unreadable(cause: io::Error) -> Error {
    let error = match cause.kind() {
        io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => {
            Error::new(ErrorKind::NotFound, "the file was not found")
        }
        _ => Error::new(ErrorKind::Io, format!("the file cannot be read: {cause}")),
    };
    error.with_cause(cause)
}
