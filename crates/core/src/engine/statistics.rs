//! A look inside a loader.

use crate::cache::MemoryUsage;
use crate::image::Origin;
use crate::memory::MemoryBudget;

/// What a loader is doing and holding at one moment, and its totals since it was built.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Results so far, by the tier that gave them.
    pub hits: Hits,
    /// Loads that have failed so far.
    pub failures: u64,
    /// Remote fetches begun so far, revalidations included.
    pub fetches: u64,
    /// Bytes received from remote sources so far.
    pub bytes_fetched: u64,
    /// Requests that are awaited or bound to a target, finished or not.
    pub requests: usize,
    /// Different pictures being loaded, queued or running.
    pub jobs: usize,
    /// Animations that targets show. Those that play in step count as one.
    pub animations: usize,
    /// Downloads running.
    pub downloads: usize,
    /// Decodes running.
    pub decodes: usize,
    /// Disk cache changes not yet made.
    pub disk_writes: usize,
    /// Bytes that those changes keep alive.
    pub disk_write_bytes: usize,
    /// Bytes of bodies that are being fetched or decoded, with the room set aside for their rest.
    pub body_bytes: usize,
    /// Bytes of working memory that running decodes have reserved.
    pub decode_bytes: usize,
    /// Bytes of the canvases and frames of animations.
    pub animation_bytes: usize,
    /// Images in use and in the memory cache.
    pub memory: MemoryUsage,
    /// The budget in force, after the memory category.
    pub budget: MemoryBudget,
    /// Bytes in the pixel pool.
    pub pixel_pool_bytes: usize,
    /// Bytes in the byte pool.
    pub byte_pool_bytes: usize,
    /// Bytes of interrupted downloads, kept to go on from.
    pub partial_download_bytes: usize,
    /// Bytes in the disk cache, if there is one and it has counted them.
    pub disk_bytes: Option<u64>,
}

/// Results by [`Origin`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hits {
    /// From memory.
    pub memory: u64,
    /// From a resized picture on disk.
    pub resource_cache: u64,
    /// From an original on disk.
    pub data_cache: u64,
    /// From a file, an asset or bytes.
    pub local: u64,
    /// From a download.
    pub remote: u64,
}

impl Hits {
    pub(super) fn count(&mut self, origin: Origin) {
        *match origin {
            Origin::Memory => &mut self.memory,
            Origin::ResourceCache => &mut self.resource_cache,
            Origin::DataCache => &mut self.data_cache,
            Origin::Local => &mut self.local,
            Origin::Remote => &mut self.remote,
        } += 1;
    }
}
