//! The [`MemoryCache`] trait.

use super::{CacheKey, Digest};
use crate::image::Image;

/// Finds images that are in use or were recently.
///
/// It is called on the UI thread, so it does no I/O. An image in use is outside the budget and
/// immune to trims; [`Image::lease`] tells when its last holder lets go.
pub trait MemoryCache: Send + Sync {
    /// The image under `key`, which now counts as in use.
    fn get(&self, key: &CacheKey) -> Option<Image>;

    /// Files `image` under `key`, replacing any other, and returns the handle to give out.
    fn insert(&self, key: CacheKey, image: Image) -> Image;

    /// Forgets every image whose key has this [`source`](CacheKey::source), those in use too.
    fn remove_source(&self, source: Digest);

    /// Sets the budget in bytes and evicts down to it. The loader calls this before any other method.
    fn set_capacity(&self, bytes: usize);

    /// Evicts down to `bytes`, leaving the budget as it is.
    fn trim_to(&self, bytes: usize);

    /// What is held now.
    fn usage(&self) -> MemoryUsage;
}

/// What a [`MemoryCache`] holds, by [`Image::memory_bytes`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MemoryUsage {
    /// Bytes of images that someone holds.
    pub in_use_bytes: usize,
    /// Bytes of images kept for later, within the budget.
    pub cached_bytes: usize,
}
