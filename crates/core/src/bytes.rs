//! Shared, immutable bytes.

use std::any::Any;
use std::fmt;
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use crate::buffer::Buffer;
use crate::cache::Digest;

/// Encoded bytes that are cheap to clone.
#[derive(Clone)]
pub struct Bytes {
    shared: Arc<Shared<dyn AsRef<[u8]> + Send + Sync>>,
}

/// The sizes are taken once, so that the engine need not call the owner under its lock.
struct Shared<Owner: ?Sized> {
    length: usize,
    capacity: usize,
    content_digest: OnceLock<Digest>,
    owner: Owner,
}

impl Bytes {
    /// Shares whatever owns some bytes, without copying them.
    pub fn new(owner: impl AsRef<[u8]> + Send + Sync + 'static) -> Self {
        let length = owner.as_ref().len();
        let any: &dyn Any = &owner;
        let vector = any
            .downcast_ref::<Vec<u8>>()
            .or_else(|| any.downcast_ref::<Buffer>().map(Deref::deref));
        let capacity = vector.map_or(length, Vec::capacity);
        Self {
            shared: Arc::new(Shared { length, capacity, content_digest: OnceLock::new(), owner }),
        }
    }

    /// The number of bytes.
    pub fn len(&self) -> usize {
        self.shared.length
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.shared.length == 0
    }

    /// The memory that they keep alive, which is what they count for in a budget.
    pub(crate) fn capacity(&self) -> usize {
        self.shared.capacity
    }

    /// Their cache key once it has been worked out, so that they are hashed only once.
    pub(crate) fn content_digest(&self) -> &OnceLock<Digest> {
        &self.shared.content_digest
    }

    /// Tells this allocation from every other that is alive.
    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.shared).cast::<()>().addr()
    }
}

impl Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        self.shared.owner.as_ref()
    }
}

impl AsRef<[u8]> for Bytes {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

impl From<Vec<u8>> for Bytes {
    fn from(bytes: Vec<u8>) -> Self {
        Self::new(bytes)
    }
}

impl From<&'static [u8]> for Bytes {
    fn from(bytes: &'static [u8]) -> Self {
        Self::new(bytes)
    }
}

impl From<Arc<[u8]>> for Bytes {
    fn from(bytes: Arc<[u8]>) -> Self {
        Self::new(bytes)
    }
}

impl fmt::Debug for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Bytes({} bytes)", self.len())
    }
}
