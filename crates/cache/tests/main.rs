//! The caches, with real threads, files and processes.

use alight_core::{CacheKey, Digest};

#[cfg(feature = "disk")]
mod disk;
mod memory;
mod pools;

fn digest(number: u32) -> Digest {
    // Spread over the shards, as real digests are.
    Digest::from_bytes(
        u128::from(number).wrapping_mul(0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835).to_be_bytes(),
    )
}

fn key(source: u32, entry: u32) -> CacheKey {
    CacheKey::new(digest(source), digest(entry))
}
