use std::fs;

use alight_core::{CacheKey, Digest, DiskCache};

use super::folder::{Folder, ROOMY, entry, fill, found};
use crate::{digest, key};

#[test]
fn only_a_put_makes_the_folder() {
    let folder = Folder::new();
    let cache = folder.open(ROOMY);
    assert_eq!((cache.get(&key(1, 0)), cache.bytes()), (None, None));
    cache
        .remove(&key(1, 0))
        .and(cache.remove_source(digest(1)))
        .and(cache.clear())
        .and(cache.flush())
        .unwrap();
    assert!(!folder.root().exists());
}

#[test]
fn an_entry_of_any_length_replaces_the_last_and_survives_a_restart() {
    let folder = Folder::new();
    for length in [0, 4_079, 4_080, 4_080, 1_000_000, 1] {
        let bytes = vec![length as u8; length];
        folder.open(ROOMY).put(&key(1, 0), &bytes).unwrap();
        assert!(folder.open(ROOMY).get(&key(1, 0)) == Some(bytes), "{length}");
    }
    assert!(folder.space() < 40_000);
}

#[test]
fn removing_a_key_leaves_another_with_the_same_bytes() {
    let folder = Folder::new();
    let cache = folder.open(ROOMY);
    cache.put(&key(1, 0), &entry(0)).and(cache.put(&key(0, 0), &entry(0))).unwrap();
    cache.remove(&key(1, 0)).unwrap();
    assert_eq!(found(&cache, 0..2), [0]);
}

#[test]
fn removing_a_source_takes_all_its_entries_and_not_its_neighbours() {
    let folder = Folder::new();
    let cache = folder.open(ROOMY);
    let mut neighbour = digest(1).to_bytes();
    neighbour[15] ^= 1;
    let keys =
        [key(1, 0), key(1, 1), key(1, 2), CacheKey::new(Digest::from_bytes(neighbour), digest(0))];
    (0..).zip(&keys).for_each(|(number, key)| cache.put(key, &entry(number)).unwrap());
    cache.remove_source(digest(1)).unwrap();
    assert_eq!(keys.map(|key| cache.get(&key).is_some()), [false, false, false, true]);
}

#[test]
fn clearing_frees_everything_but_foreign_files() {
    let folder = Folder::new();
    let cache = folder.open(ROOMY);
    fill(&cache, 0..20);
    let places = ["..", ".", "tmp", "keys", "keys/00", "content-v2/xxh3"];
    let foreign = places.map(|place| folder.root().join(place).join("notes.txt"));
    foreign.iter().for_each(|path| fs::write(path, "not ours").unwrap());
    cache.clear().unwrap();
    assert!(found(&cache, 0..20).is_empty());
    assert!(foreign.iter().all(|path| path.exists()));
    assert!(folder.files().iter().map(|file| file.metadata().unwrap().len()).sum::<u64>() < 100);
}

#[cfg(unix)]
#[test]
fn only_the_user_can_read_the_cache() {
    use std::os::unix::fs::PermissionsExt;
    let folder = Folder::new();
    fill(&folder.open(ROOMY), 0..3);
    for path in folder.paths() {
        assert_eq!(path.metadata().unwrap().permissions().mode() & 0o077, 0, "{}", path.display());
    }
}
