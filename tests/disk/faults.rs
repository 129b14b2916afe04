use std::fs;
use std::sync::Arc;

use alight::{CacheKey, Digest, DiskCache, FolderCache, Origin};

use super::keeping::gallery;
use crate::loopback::{apps, load, number, small};

#[test]
fn any_file_may_be_damaged_or_deleted_and_the_cache_heals() {
    for app in apps() {
        let server = gallery();
        let url = server.url("/1");
        app.once(&url, small).unwrap();
        for (file, is_deleted) in app.files().iter().flat_map(|file| [(file, false), (file, true)])
        {
            if is_deleted { fs::remove_file(file) } else { fs::write(file, "damaged") }.unwrap();
            assert_eq!(
                [number(app.once(&url, small)), number(app.once(&url, |whole| whole))],
                [1, 1]
            );
            assert_eq!(app.once(&url, small).unwrap().origin(), Origin::ResourceCache);
            assert_eq!(app.once(&url, |whole| whole).unwrap().origin(), Origin::DataCache);
        }
    }
}

#[test]
fn a_folder_that_vanishes_or_cannot_be_made_fails_no_load() {
    for app in apps() {
        let (alight, server, dir) = (app.start(), gallery(), app.dir.path());
        let load_and_flush = |n| {
            assert_eq!(number(load(&alight, &server.url(&format!("/{n}")))), n);
            alight.flush().wait().unwrap();
        };
        load_and_flush(1);
        fs::remove_dir_all(dir).and(fs::write(dir, "a file in its place")).unwrap();
        load_and_flush(2);
        fs::remove_file(dir).unwrap();
        load_and_flush(3);
        assert_eq!(app.once(&server.url("/3"), |whole| whole).unwrap().origin(), Origin::DataCache);
    }
}

#[test]
fn a_picture_larger_than_the_whole_cache_still_loads() {
    for app in apps() {
        let server = gallery();
        for budget in [0, 45_000, 45_000] {
            let alight = app.builder().disk_cache_bytes(budget).build().unwrap();
            assert_eq!(number(load(&alight, &server.url("/1"))), 1);
            alight.flush().wait().unwrap();
        }
        assert_eq!(server.requests().len(), 3);
    }
}

/// A folder cache with a step before each put, which may change the bytes.
pub(super) struct Meddling<F>(pub(super) FolderCache, pub(super) F);

impl<F: Fn(&mut Vec<u8>) + Send + Sync> DiskCache for Meddling<F> {
    fn get(&self, key: &CacheKey) -> Option<Vec<u8>> {
        self.0.get(key)
    }

    fn put(&self, key: &CacheKey, bytes: &[u8]) -> std::io::Result<()> {
        let mut bytes = bytes.to_vec();
        (self.1)(&mut bytes);
        self.0.put(key, &bytes)
    }

    fn remove(&self, key: &CacheKey) -> std::io::Result<()> {
        self.0.remove(key)
    }

    fn remove_source(&self, source: Digest) -> std::io::Result<()> {
        self.0.remove_source(source)
    }

    fn clear(&self) -> std::io::Result<()> {
        self.0.clear()
    }
}

#[test]
fn an_entry_that_passes_its_checksum_but_does_not_decode_is_fetched_again() {
    for app in apps() {
        let server = gallery();
        let spoil = |bytes: &mut Vec<u8>| bytes.iter_mut().skip(200).for_each(|byte| *byte = 0);
        let cache = Arc::new(Meddling(FolderCache::new(app.dir.path(), 1 << 30), spoil));
        let alight = app.builder().disk_cache(cache).build().unwrap();
        load(&alight, &server.url("/1")).and(alight.flush().wait()).unwrap();
        let origins =
            [(); 2].map(|()| app.once(&server.url("/1"), |whole| whole).unwrap().origin());
        assert_eq!(origins, [Origin::Remote, Origin::DataCache]);
    }
}

#[test]
fn a_download_fails_if_the_cache_says_yes_but_keeps_something_else() {
    let (app, server) = (apps().next().unwrap(), gallery());
    let cache = Meddling(FolderCache::new(app.dir.path(), 1 << 30), Vec::clear);
    let alight = app.builder().disk_cache(Arc::new(cache)).build().unwrap();
    let error = alight.application().load(server.url("/1")).download().wait().unwrap_err();
    assert!(error.message().contains("did not keep"), "{error}");
}
