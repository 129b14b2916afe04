//! Making and deleting files and folders, private to the user, and what they cost.

use std::fs::{DirBuilder, OpenOptions};
use std::io::{self, ErrorKind};
use std::path::Path;

use super::open_files::{is_in_use, unlink, when_free};

/// What a folder costs, and the unit in which files take space on common file systems.
pub(super) const BLOCK: u64 = 4096;

/// The versioned folder, the four that are always in it, the ledger and the queue's last block.
pub(super) const FIXED_COST: u64 = 7 * BLOCK;

/// A file's name in its folder, and its item in the queue.
const LISTING_COST: u64 = 192;

/// What a file of this length counts against the budget.
pub(super) fn file_cost(length: u64) -> u64 {
    length.div_ceil(BLOCK).saturating_mul(BLOCK).saturating_add(LISTING_COST)
}

/// Options that open a file for reading and writing, and create it if it is missing.
pub(super) fn private_file() -> OpenOptions {
    let mut options = OpenOptions::new();
    options.read(true).write(true).create(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options
}

/// Makes `folder` and its parents, and says whether it was missing.
pub(super) fn make_folder(folder: &Path) -> io::Result<bool> {
    if folder.is_dir() {
        return Ok(false);
    }
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder).map(|()| true)
}

/// Deletes a file that may already be gone. One that another program holds on to is emptied instead,
/// so that it is never served. The next survey sweeps it up.
pub(super) fn delete(file: &Path) -> io::Result<()> {
    match when_free(|| unlink(file)) {
        Err(error) if is_missing(&error) => Ok(()),
        Err(error) if is_in_use(&error) => OpenOptions::new().write(true).open(file)?.set_len(0),
        outcome => outcome,
    }
}

pub(super) fn is_missing(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory)
}

/// Whether the system is short of file handles or memory. That says nothing about the file, so it
/// must be taken neither for missing nor for damaged.
pub(super) fn is_shortage(error: &io::Error) -> bool {
    #[cfg(unix)]
    let codes =
        [rustix::io::Errno::MFILE, rustix::io::Errno::NFILE].map(|code| code.raw_os_error());
    // `ERROR_TOO_MANY_OPEN_FILES` and `ERROR_NO_SYSTEM_RESOURCES`.
    #[cfg(not(unix))]
    let codes = [4, 1450];
    error.kind() == ErrorKind::OutOfMemory
        || error.raw_os_error().is_some_and(|code| codes.contains(&code))
}

pub(super) fn is_full(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::StorageFull | ErrorKind::QuotaExceeded)
}

/// The bytes that are free on the volume of `folder`, or zero where that is not known.
pub(super) fn free_bytes(folder: &Path) -> u64 {
    #[cfg(unix)]
    if let Ok(volume) = rustix::fs::statvfs(folder) {
        return volume.f_bavail.saturating_mul(volume.f_frsize);
    }
    let _ = folder;
    0
}
