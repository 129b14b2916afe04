//! Byte buffers that go back to a pool when dropped.

use std::fmt;
use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Weak};

/// Keeps freed buffers for reuse, within a budget. The loader has one for pixels and one for
/// encoded bytes.
pub trait BufferPool: Send + Sync {
    /// A kept buffer with at least this capacity, of any length and content.
    fn take(&self, capacity: usize) -> Option<Vec<u8>>;

    /// Offers a freed buffer. The pool may drop it.
    fn give(&self, buffer: Vec<u8>);

    /// Sets the budget in bytes and evicts down to it. The loader calls this before any other method.
    fn set_capacity(&self, bytes: usize);

    /// Evicts down to `bytes`, leaving the budget as it is.
    fn trim_to(&self, bytes: usize);

    /// The bytes kept now.
    fn bytes(&self) -> usize;
}

/// A `Vec<u8>` that returns to its [`BufferPool`] when dropped.
#[derive(Default)]
pub struct Buffer {
    bytes: Vec<u8>,
    pool: Option<Weak<dyn BufferPool>>,
}

impl Buffer {
    /// An empty buffer with room for `capacity` bytes and little more. A body may live as long as
    /// its animation does, so a small one must not take a large buffer out of the pool.
    pub(crate) fn with_capacity(pool: Option<&Arc<dyn BufferPool>>, capacity: usize) -> Self {
        let mut buffer = Self::reuse_or(pool, capacity, || Vec::with_capacity(capacity));
        if is_oversized(buffer.capacity(), capacity) {
            buffer = Self { bytes: Vec::with_capacity(capacity), pool: buffer.pool.clone() };
        }
        buffer
    }

    /// Frees spare capacity that is worth freeing, before the buffer is kept for long.
    pub(crate) fn release_spare_capacity(&mut self) {
        if is_oversized(self.capacity(), self.len()) {
            self.bytes.shrink_to_fit();
        }
    }

    /// `length` zeros, so that nothing of an earlier picture can show.
    pub(crate) fn zeroed(pool: Option<&Arc<dyn BufferPool>>, length: usize) -> Self {
        let mut buffer = Self::reuse_or(pool, length, || vec![0; length]);
        buffer.resize(length, 0);
        buffer
    }

    fn reuse_or(
        pool: Option<&Arc<dyn BufferPool>>,
        capacity: usize,
        allocate: impl FnOnce() -> Vec<u8>,
    ) -> Self {
        let bytes = match pool.and_then(|pool| pool.take(capacity)) {
            Some(mut kept) => {
                kept.clear();
                kept
            }
            None => allocate(),
        };
        let pool = pool.map(Arc::downgrade);
        Self { bytes, pool }
    }
}

/// Whether more than a fifth of `capacity` would go unused.
fn is_oversized(capacity: usize, needed: usize) -> bool {
    capacity / 5 > needed / 4
}

impl From<Vec<u8>> for Buffer {
    fn from(bytes: Vec<u8>) -> Self {
        Self { bytes, pool: None }
    }
}

impl Deref for Buffer {
    type Target = Vec<u8>;

    fn deref(&self) -> &Vec<u8> {
        &self.bytes
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut Vec<u8> {
        &mut self.bytes
    }
}

impl AsRef<[u8]> for Buffer {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        if self.bytes.capacity() > 0
            && let Some(pool) = self.pool.as_ref().and_then(Weak::upgrade)
        {
            pool.give(std::mem::take(&mut self.bytes));
        }
    }
}

impl fmt::Debug for Buffer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Buffer({} bytes)", self.len())
    }
}
