//! Images in use, and the most recently released.
//!
//! Dropping an image calls into pools and caches, so every method moves the images it discards out
//! of the lock first.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use alight_core::{CacheKey, Digest, Image, MemoryCache, MemoryUsage, WeakImage};
use lru::LruCache;
use parking_lot::Mutex;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// The default [`MemoryCache`].
///
/// An image that someone holds is outside the budget and immune to trims. Its last release makes it
/// the newest cached image, unless it alone would fill the budget. The budget is zero until
/// [`set_capacity`](MemoryCache::set_capacity).
///
/// ```
/// # use alight_cache::LruMemoryCache;
/// # use alight_core::{CacheKey, Digest, Image, MemoryCache};
/// # let key = CacheKey::new(Digest::from_bytes([1; 16]), Digest::from_bytes([2; 16]));
/// let cache = LruMemoryCache::new();
/// cache.set_capacity(1 << 20);
/// drop(cache.insert(key, Image::solid([0, 0, 0, 255])));
/// assert_eq!(cache.usage().cached_bytes, 4);
/// ```
pub struct LruMemoryCache(Arc<Mutex<Tables>>);

/// The images in use and the released ones. A key is in at most one of the two.
struct Tables {
    in_use: FxHashMap<CacheKey, Lease>,
    released: LruCache<CacheKey, Image, FxBuildHasher>,
    /// The keys of both, in order, so that those of one source are side by side.
    keys: BTreeSet<CacheKey>,
    usage: MemoryUsage,
    capacity: usize,
    last_serial: u64,
}

/// An image that someone holds. It moves to the released ones when its last holder lets go.
struct Lease {
    /// Answers in the moment between the last holder's drop and its call to `release`.
    image: Image,
    holders: WeakImage,
    /// Tells this lease's release from that of an earlier one under the same key.
    serial: u64,
}

impl LruMemoryCache {
    /// An empty cache.
    pub fn new() -> Self {
        Self(Arc::new(Mutex::new(Tables {
            in_use: FxHashMap::default(),
            released: LruCache::unbounded_with_hasher(FxBuildHasher),
            keys: BTreeSet::new(),
            usage: MemoryUsage::default(),
            capacity: 0,
            last_serial: 0,
        })))
    }

    /// Files `image` as in use under a key that holds nothing.
    fn lend(&self, tables: &mut Tables, key: CacheKey, image: Image) -> Image {
        tables.last_serial += 1;
        let serial = tables.last_serial;
        let cache = Arc::downgrade(&self.0);
        let (leased, holders) = image.clone().lease(move |_image| {
            if let Some(cache) = cache.upgrade() {
                let _evicted = cache.lock().release(key, serial);
            }
        });
        tables.usage.in_use_bytes += image.memory_bytes();
        tables.in_use.insert(key, Lease { image, holders, serial });
        leased
    }
}

impl Tables {
    /// Takes the image out of whichever table has it. Its key stays listed.
    fn take(&mut self, key: &CacheKey) -> Option<Image> {
        if let Some(lease) = self.in_use.remove(key) {
            self.usage.in_use_bytes -= lease.image.memory_bytes();
            return Some(lease.image);
        }
        let image = self.released.pop(key)?;
        self.usage.cached_bytes -= image.memory_bytes();
        Some(image)
    }

    fn release(&mut self, key: CacheKey, serial: u64) -> Vec<Image> {
        let is_current = self.in_use.get(&key).is_some_and(|lease| lease.serial == serial);
        let Some(image) = is_current.then(|| self.take(&key)).flatten() else { return Vec::new() };
        if image.memory_bytes() >= self.capacity {
            self.keys.remove(&key);
            return vec![image];
        }
        self.usage.cached_bytes += image.memory_bytes();
        self.released.put(key, image);
        self.evict_to(self.capacity)
    }

    fn evict_to(&mut self, bytes: usize) -> Vec<Image> {
        let mut evicted = Vec::new();
        while self.usage.cached_bytes > bytes
            && let Some((key, image)) = self.released.pop_lru()
        {
            self.usage.cached_bytes -= image.memory_bytes();
            self.keys.remove(&key);
            evicted.push(image);
        }
        evicted
    }
}

impl MemoryCache for LruMemoryCache {
    fn get(&self, key: &CacheKey) -> Option<Image> {
        let mut tables = self.0.lock();
        if let Some(image) = tables.in_use.get(key).and_then(|lease| lease.holders.upgrade()) {
            return Some(image);
        }
        let image = tables.take(key)?;
        Some(self.lend(&mut tables, *key, image))
    }

    fn insert(&self, key: CacheKey, image: Image) -> Image {
        let mut tables = self.0.lock();
        let _replaced = tables.take(&key);
        tables.keys.insert(key);
        let leased = self.lend(&mut tables, key, image);
        drop(tables);
        leased
    }

    fn remove_source(&self, source: Digest) {
        let [first, last] =
            [0, 255].map(|end| CacheKey::new(source, Digest::from_bytes([end; 16])));
        let mut tables = self.0.lock();
        let mut removed = Vec::new();
        while let Some(&key) = tables.keys.range(first..=last).next() {
            tables.keys.remove(&key);
            removed.extend(tables.take(&key));
        }
        drop(tables);
    }

    fn set_capacity(&self, bytes: usize) {
        let mut tables = self.0.lock();
        tables.capacity = bytes;
        let _evicted = tables.evict_to(bytes);
        drop(tables);
    }

    fn trim_to(&self, bytes: usize) {
        let _evicted = self.0.lock().evict_to(bytes);
    }

    fn usage(&self) -> MemoryUsage {
        self.0.lock().usage
    }
}

impl Default for LruMemoryCache {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for LruMemoryCache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("LruMemoryCache").field(&self.usage()).finish()
    }
}
