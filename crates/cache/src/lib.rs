//! The caches of alight.
//!
//! - [`LruMemoryCache`] finds the images that someone holds, and keeps released ones within a budget.
//! - [`SizedPool`] keeps the buffers of evicted images and finished downloads for reuse.
//! - `FolderCache` (feature `disk`, on by default) keeps entries between runs, in a folder that
//!   several processes may share.
//!
//! Each implements a trait of `alight-core`, and knows nothing of what it holds. The loader decides
//! what is stored under which key.

#[cfg(feature = "disk")]
mod disk;
mod memory;
mod pool;

#[cfg(feature = "disk")]
pub use disk::FolderCache;
pub use memory::LruMemoryCache;
pub use pool::SizedPool;
