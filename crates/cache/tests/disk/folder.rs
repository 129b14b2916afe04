//! A temporary cache folder, seen from outside.

use std::fs;
use std::path::{Path, PathBuf};

use alight_cache::FolderCache;
use alight_core::DiskCache;
use tempfile::TempDir;

use crate::key;

pub(super) const ROOMY: u64 = 1 << 30;

pub(super) struct Folder(pub(super) TempDir);

impl Folder {
    pub(super) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// As a new run of the application would.
    pub(super) fn open(&self, budget: u64) -> FolderCache {
        FolderCache::new(self.0.path(), budget)
    }

    pub(super) fn root(&self) -> PathBuf {
        self.0.path().join("alight-v1")
    }

    pub(super) fn paths(&self) -> Vec<PathBuf> {
        fn below(path: &Path) -> Vec<PathBuf> {
            let children =
                fs::read_dir(path).into_iter().flatten().map(|child| child.unwrap().path());
            children.flat_map(|child| below(&child)).chain([path.into()]).collect()
        }
        below(&self.root())
    }

    pub(super) fn files(&self) -> Vec<PathBuf> {
        self.paths().into_iter().filter(|path| path.is_file()).collect()
    }

    /// The space taken on a file system with blocks of 4 KiB.
    pub(super) fn space(&self) -> u64 {
        self.paths().iter().map(|path| path.metadata().unwrap().len().next_multiple_of(4096)).sum()
    }

    /// What a count from scratch gives.
    pub(super) fn recount(&self) -> Option<u64> {
        fs::write(self.root().join("ledger"), "").unwrap();
        let cache = self.open(ROOMY);
        cache.flush().unwrap();
        cache.bytes()
    }
}

/// The entry of source `number`: small for every third, else about 20 KB.
pub(super) fn entry(number: u32) -> Vec<u8> {
    let mut bytes = vec![0; if number % 3 == 2 { 90 } else { 20_000 }];
    fastrand::Rng::with_seed(number.into()).fill(&mut bytes);
    bytes
}

pub(super) fn fill(cache: &FolderCache, numbers: impl IntoIterator<Item = u32>) {
    numbers.into_iter().for_each(|number| cache.put(&key(number, 0), &entry(number)).unwrap());
}

/// Which of these entries the cache has. Those it has must be right.
pub(super) fn found(cache: &FolderCache, numbers: impl IntoIterator<Item = u32>) -> Vec<u32> {
    let has = |&number: &u32| {
        cache.get(&key(number, 0)).inspect(|bytes| assert!(*bytes == entry(number))).is_some()
    };
    numbers.into_iter().filter(has).collect()
}
