//! What the caches cost per call as they grow: `cargo bench -p alight-cache`.
//!
//! Each figure is the median of 1,000 calls, in microseconds. The folder is a temporary one, and its
//! files are in the system's page cache.

use std::hint::black_box;
use std::io;
use std::time::Instant;

use alight_cache::{FolderCache, LruMemoryCache};
use alight_core::{CacheKey, Digest, DiskCache, Image, MemoryCache};

const CALLS: u64 = 1_000;

fn key(number: u64) -> CacheKey {
    let digest = Digest::from_bytes(fastrand::Rng::with_seed(number).u128(..).to_le_bytes());
    CacheKey::new(digest, digest)
}

fn median(mut call: impl FnMut(u64) -> bool) -> f64 {
    let timed = (0..CALLS).map(|number| {
        let start = Instant::now();
        assert!(black_box(call(number)));
        start.elapsed()
    });
    let mut times: Vec<_> = timed.collect();
    times.sort();
    times[times.len() / 2].as_secs_f64() * 1e6
}

fn main() -> io::Result<()> {
    println!("entries  memory hit  disk hit  disk put  evicting put  remove source  survey (ms)");
    for entries in [1_000, 10_000, 100_000] {
        let memory = LruMemoryCache::new();
        memory.set_capacity(usize::MAX);
        (0..entries).for_each(|number| drop(memory.insert(key(number), Image::solid([0; 4]))));
        let keys: Vec<_> = (0..CALLS).map(|number| key(number * entries / CALLS)).collect();
        let memory_hit = median(|number| memory.get(&keys[number as usize]).is_some());

        let (dir, picture) = (tempfile::tempdir()?, vec![7; 100_000]);
        let disk = FolderCache::new(dir.path(), u64::MAX);
        (CALLS..entries).try_for_each(|number| disk.put(&key(number), &picture[..5_000]))?;
        let put = median(|number| disk.put(&key(number), &picture).is_ok());
        let hit = median(|number| disk.get(&key(number)).is_some());

        // Entries of one size make each put evict one. An empty ledger forces a survey.
        (0..CALLS).try_for_each(|number| disk.put(&key(number), &picture[..5_000]))?;
        let full = FolderCache::new(dir.path(), disk.bytes().unwrap_or(0) - 1);
        std::fs::write(dir.path().join("alight-v1/ledger"), "")?;
        let start = Instant::now();
        full.flush()?;
        let survey = start.elapsed().as_secs_f64() * 1e3;
        let evicting = median(|number| full.put(&key(entries + number), &picture[..5_000]).is_ok());
        let remove = median(|number| full.remove_source(key(entries + number).source()).is_ok());
        println!(
            "{entries:7} {memory_hit:11.2} {hit:9.0} {put:9.0} {evicting:13.0} {remove:14.0} {survey:12.0}"
        );
    }
    Ok(())
}
