//! The lock that writers take, and the count of bytes that they share.

use std::fs::{File, TryLockError};
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::path::Path;
use std::thread;
use std::time::{Duration, Instant};

use twox_hash::XxHash3_128;

use super::space::private_file;

const LENGTH: usize = 24;

/// Holds the lock until it is dropped or the process dies.
pub(super) struct Ledger(File);

impl Ledger {
    /// Waits no longer than `patience`, since the holder may be a process that is frozen.
    pub(super) fn lock(path: &Path, patience: Duration) -> io::Result<Self> {
        const LONGEST_PAUSE: Duration = Duration::from_millis(2);
        let file = private_file().open(path)?;
        let start = Instant::now();
        let mut pause = Duration::from_micros(50);
        // A file system without locks gets a looser budget rather than no cache.
        while let Err(TryLockError::WouldBlock) = try_lock(&file) {
            if start.elapsed() >= patience {
                let message = "another process keeps the cache locked";
                return Err(io::Error::new(ErrorKind::TimedOut, message));
            }
            thread::sleep(pause);
            pause = (pause * 2).min(LONGEST_PAUSE);
        }
        Ok(Self(file))
    }

    /// Takes the count out, so that a writer that is killed leaves none.
    pub(super) fn take(&mut self) -> Option<u64> {
        let mut stored = [0; LENGTH];
        if self.0.read_exact(&mut stored).is_err() || !self.overwrite([0; LENGTH]) {
            return None;
        }
        let used = u64::from_le_bytes(*stored.first_chunk()?);
        (stored == encode(used)).then_some(used)
    }

    /// If this fails the next writer counts again.
    pub(super) fn put(&mut self, used: u64) {
        self.overwrite(encode(used));
    }

    fn overwrite(&mut self, bytes: [u8; LENGTH]) -> bool {
        self.0.rewind().and_then(|()| self.0.write_all(&bytes)).is_ok()
    }
}

/// Windows frees the lock of a closed file only when it gets round to it.
#[cfg(windows)]
impl Drop for Ledger {
    fn drop(&mut self) {
        let _ = self.0.unlock();
    }
}

fn encode(used: u64) -> [u8; LENGTH] {
    let mut bytes = [0; LENGTH];
    let used = used.to_le_bytes();
    bytes[..8].copy_from_slice(&used);
    bytes[8..].copy_from_slice(&XxHash3_128::oneshot(&used).to_le_bytes());
    bytes
}

/// The call that std makes, which it does not offer on Android in every supported release.
#[cfg(unix)]
fn try_lock(file: &File) -> Result<(), TryLockError> {
    use rustix::fs::{FlockOperation, flock};
    flock(file, FlockOperation::NonBlockingLockExclusive).map_err(|errno| match errno {
        rustix::io::Errno::WOULDBLOCK => TryLockError::WouldBlock,
        other => TryLockError::Error(other.into()),
    })
}

#[cfg(not(unix))]
fn try_lock(file: &File) -> Result<(), TryLockError> {
    file.try_lock()
}
