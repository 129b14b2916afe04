//! Working beside others who have the same file open, which only Windows minds.
//!
//! There a file that is open cannot always be replaced, and one that a virus scanner or a backup has
//! open cannot be deleted. Readers of the cache hold a file only for a moment.

use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};
use std::{fs, io, process, thread};

const PATIENCE: Duration = Duration::from_millis(500);

/// Tries `operation` again for as long as someone else's handle is in its way, within reason.
pub(super) fn when_free<T>(mut operation: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    let start = Instant::now();
    loop {
        match operation() {
            Err(error) if is_in_use(&error) && start.elapsed() < PATIENCE => {
                thread::sleep(Duration::from_micros(200));
            }
            outcome => return outcome,
        }
    }
}

/// Frees a file's name at once. Windows may keep a deleted file under its name until the last reader
/// has closed it, so there it is moved aside first.
pub(super) fn unlink(file: &Path) -> io::Result<()> {
    static MOVED: AtomicU64 = AtomicU64::new(0);
    if !(cfg!(windows) && file.is_file()) {
        return fs::remove_file(file);
    }
    let number = MOVED.fetch_add(1, Ordering::Relaxed);
    let aside = file.with_extension(format!("deleted-{}-{number}", process::id()));
    fs::rename(file, &aside).and_then(|()| fs::remove_file(aside))
}

/// Whether [`unlink`] gave a file this name. It stays if the process is killed at that moment.
pub(super) fn is_moved_aside(name: &str) -> bool {
    let numbers = name.rsplit_once(".deleted-").and_then(|(_, numbers)| numbers.split_once('-'));
    numbers.is_some_and(|(process, number)| {
        process.parse::<u32>().is_ok() && number.parse::<u64>().is_ok()
    })
}

pub(super) fn is_in_use(error: &io::Error) -> bool {
    const ACCESS_DENIED: i32 = 5;
    const SHARING_VIOLATION: i32 = 32;
    cfg!(windows) && matches!(error.raw_os_error(), Some(ACCESS_DENIED | SHARING_VIOLATION))
}
