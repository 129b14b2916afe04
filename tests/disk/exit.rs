//! A program that ends without `flush` keeps its cache.

use std::io;
use std::path::Path;
use std::process::Command;
use std::sync::Arc;
use std::time::Duration;

use alight::{Alight, CacheKey, Digest, DiskCache, FolderCache, Origin};
use alight_test_server::Server;

use crate::loopback::{load, png};

/// Slow enough that no write is done by chance before the process ends.
struct SlowDisk(FolderCache);

impl DiskCache for SlowDisk {
    fn get(&self, key: &CacheKey) -> Option<Vec<u8>> {
        self.0.get(key)
    }

    fn put(&self, key: &CacheKey, bytes: &[u8]) -> io::Result<()> {
        std::thread::sleep(Duration::from_millis(50));
        self.0.put(key, bytes)
    }

    fn remove(&self, key: &CacheKey) -> io::Result<()> {
        self.0.remove(key)
    }

    fn remove_source(&self, source: Digest) -> io::Result<()> {
        self.0.remove_source(source)
    }

    fn clear(&self) -> io::Result<()> {
        self.0.clear()
    }
}

fn origin_in(folder: &Path, url: &str) -> Origin {
    let disk = Arc::new(SlowDisk(FolderCache::new(folder, 1 << 20)));
    load(&Alight::builder().disk_cache(disk).build().unwrap(), url).unwrap().origin()
}

/// It runs itself as the short program, in a process of its own.
#[test]
fn writes_are_finished_when_main_returns() {
    if let (Some(folder), Ok(url)) = (std::env::var_os("EXIT_CACHE"), std::env::var("EXIT_URL")) {
        return assert_eq!(origin_in(folder.as_ref(), &url), Origin::Remote);
    }
    let server = Server::start(|exchange| exchange.ok(&png(1)));
    let folder = tempfile::tempdir().unwrap();
    let program = Command::new(std::env::current_exe().unwrap())
        .args(["--exact", "disk::exit::writes_are_finished_when_main_returns"])
        .env("EXIT_CACHE", folder.path())
        .env("EXIT_URL", server.url("/"))
        .output();
    assert!(program.unwrap().status.success());
    assert_eq!(origin_in(folder.path(), &server.url("/")), Origin::DataCache);
    assert_eq!(server.requests().len(), 1);
}
