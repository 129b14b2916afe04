//! The traits of the caches, and their keys.

mod disk;
mod encoder;
mod key;
mod memory;

pub use disk::DiskCache;
pub use encoder::Encoder;
pub(crate) use key::DigestWriter;
pub use key::{CacheKey, Digest};
pub use memory::{MemoryCache, MemoryUsage};
