//! The order of eviction, as of the last survey.
//!
//! An entry that was written or used since is newer than all in the queue, so skipping it keeps the
//! order exact. A damaged item matches no entry and is skipped too.

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::Path;

use alight_core::{CacheKey, Digest};

use super::layout::key_bytes;
use super::space::private_file;

const ITEM_LENGTH: u64 = 40;

/// An entry to evict, unless it has been used again.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Candidate {
    pub(super) last_use: u64,
    pub(super) key: CacheKey,
}

/// Replaces the queue. The oldest candidate is the last.
pub(super) fn save(path: &Path, candidates: &[Candidate]) -> io::Result<()> {
    let mut file = BufWriter::new(private_file().truncate(true).open(path)?);
    for candidate in candidates {
        file.write_all(&key_bytes(&candidate.key))?;
        file.write_all(&candidate.last_use.to_le_bytes())?;
    }
    file.flush()
}

/// Cuts the oldest candidate off the queue. It fails when there is none.
pub(super) fn pop(path: &Path) -> io::Result<Candidate> {
    let mut file = File::options().read(true).write(true).open(path)?;
    let items = file.metadata()?.len() / ITEM_LENGTH;
    let start = file.seek(SeekFrom::Start(items.saturating_sub(1) * ITEM_LENGTH))?;
    let mut source = [0; 16];
    let mut entry = [0; 16];
    let mut last_use = [0; 8];
    for field in [&mut source[..], &mut entry, &mut last_use] {
        file.read_exact(field)?;
    }
    file.set_len(start)?;
    let key = CacheKey::new(Digest::from_bytes(source), Digest::from_bytes(entry));
    Ok(Candidate { last_use: u64::from_le_bytes(last_use), key })
}
