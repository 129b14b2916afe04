//! The [`DiskCache`] trait.

use std::io;

use super::{CacheKey, Digest};

/// Keeps opaque entries between runs, within a budget of its own.
///
/// It is called on I/O threads and may block: reads on several at once, changes one at a time.
/// A failure never fails a load.
pub trait DiskCache: Send + Sync {
    /// Exactly the bytes that were put, or `None` if they are missing or damaged. Counts as a use.
    fn get(&self, key: &CacheKey) -> Option<Vec<u8>>;

    /// Stores an entry, replacing any other under `key`, and evicts to make room.
    fn put(&self, key: &CacheKey, bytes: &[u8]) -> io::Result<()>;

    /// Removes one entry, if it is there.
    fn remove(&self, key: &CacheKey) -> io::Result<()>;

    /// Removes every entry whose key has this [`source`](CacheKey::source).
    fn remove_source(&self, source: Digest) -> io::Result<()>;

    /// Removes every entry.
    fn clear(&self) -> io::Result<()>;

    /// Finishes whatever was put off, so that the process can exit. Default: nothing.
    fn flush(&self) -> io::Result<()> {
        Ok(())
    }

    /// The space taken, as last counted. It is called on any thread and does no I/O. Default: unknown.
    fn bytes(&self) -> Option<u64> {
        None
    }
}
