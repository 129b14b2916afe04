//! The bytes of a large entry, stored and verified by cacache.
//!
//! A blob ends with its key. So no two keys share one, and removing an entry cannot harm another.

use std::io::{self, Write};

use alight_core::CacheKey;
use cacache::{Algorithm, Integrity, WriteOpts};
use twox_hash::XxHash3_128;

use super::layout::{Layout, key_bytes};

/// Names the file of an entry that is too large for its key file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Blob {
    pub(super) hash: u128,
    /// Of the file, with the key.
    pub(super) length: u64,
}

impl Blob {
    /// The blob that would hold this entry. Knowing its name first lets its folders be made private.
    pub(super) fn of(key: &CacheKey, bytes: &[u8]) -> Self {
        let mut hasher = XxHash3_128::new();
        let key = key_bytes(key);
        hasher.write(bytes);
        hasher.write(&key);
        Self { hash: hasher.finish_128(), length: (bytes.len() + key.len()) as u64 }
    }

    pub(super) fn write(self, layout: &Layout, key: &CacheKey, bytes: &[u8]) -> io::Result<()> {
        let options = WriteOpts::new().algorithm(Algorithm::Xxh3).integrity(self.integrity()?);
        let mut writer = options.open_hash_sync(layout.root()).map_err(to_io)?;
        writer.write_all(bytes)?;
        writer.write_all(&key_bytes(key))?;
        writer.commit().map(drop).map_err(to_io)
    }

    /// The entry, if the blob is there, whole, and was written for `key`.
    pub(super) fn read(self, layout: &Layout, key: &CacheKey) -> Option<Vec<u8>> {
        let mut bytes = cacache::read_hash_sync(layout.root(), &self.integrity().ok()?).ok()?;
        bytes.truncate(bytes.strip_suffix(&key_bytes(key))?.len());
        Some(bytes)
    }

    fn integrity(self) -> io::Result<Integrity> {
        Integrity::from_hex(format!("{:032x}", self.hash), Algorithm::Xxh3)
            .map_err(io::Error::other)
    }
}

fn to_io(error: cacache::Error) -> io::Error {
    match error {
        cacache::Error::IoError(cause, _) => cause,
        other => io::Error::other(other),
    }
}
