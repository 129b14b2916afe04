use std::fs;

use alight_core::DiskCache;

use super::folder::{Folder, ROOMY, entry, fill, found};
use crate::key;

const DAMAGES: [fn(&mut Vec<u8>); 4] = [
    Vec::clear,
    |bytes| bytes.truncate(bytes.len() / 2),
    |bytes| bytes.iter_mut().take(2).for_each(|byte| *byte ^= 1),
    |bytes| bytes.extend([0; 9]),
];

#[test]
fn one_damaged_file_costs_at_most_its_own_entry() {
    let folder = Folder::new();
    let cache = folder.open(ROOMY);
    fill(&cache, 0..4);
    let whole = cache.bytes();
    for damage in DAMAGES {
        for file in folder.files() {
            let mut bytes = fs::read(&file).unwrap();
            damage(&mut bytes);
            fs::write(&file, bytes).unwrap();
            assert!(found(&cache, 0..4).len() >= 3);
            fill(&cache, 0..4);
            assert_eq!((found(&cache, 0..4).len(), cache.bytes()), (4, whole));
        }
    }
}

#[test]
fn a_cache_with_every_file_damaged_heals_within_its_budget() {
    for damage in DAMAGES {
        let folder = Folder::new();
        fill(&folder.open(300_000), 0..20);
        for file in folder.files() {
            let mut bytes = fs::read(&file).unwrap();
            damage(&mut bytes);
            fs::write(&file, bytes).unwrap();
        }
        let cache = folder.open(300_000);
        assert!(found(&cache, 0..20).is_empty());
        fill(&cache, 15..25);
        assert_eq!(found(&cache, 19..25).len(), 6);
        assert!(folder.space() <= 300_000);
    }
}

#[test]
fn files_that_changed_places_are_never_served() {
    for place in ["keys", "content-v2"] {
        let folder = Folder::new();
        fill(&folder.open(ROOMY), 0..2);
        let mut files = folder.files();
        files.retain(|file| file.starts_with(folder.root().join(place)));
        let [a, b] = [0, 1].map(|index| fs::read(&files[index]).unwrap());
        fs::write(&files[0], b).and(fs::write(&files[1], a)).unwrap();
        assert!(found(&folder.open(ROOMY), 0..2).is_empty());
    }
}

#[test]
fn a_folder_that_vanishes_in_whole_or_part_is_made_again() {
    for part in ["..", ".", "keys", "content-v2", "tmp"] {
        let folder = Folder::new();
        let cache = folder.open(300_000);
        fill(&cache, 0..20);
        fs::remove_dir_all(folder.root().join(part).canonicalize().unwrap()).unwrap();
        fill(&cache, 20..40);
        assert_eq!(found(&cache, 34..40).len(), 6);
        assert!(folder.space() <= 300_000);
    }
}

#[test]
fn a_file_in_the_folders_place_is_an_error_and_stays() {
    let folder = Folder::new();
    fs::write(folder.root(), "not ours").unwrap();
    let cache = folder.open(ROOMY);
    assert!(cache.put(&key(1, 0), b"a").is_err());
    assert_eq!(cache.get(&key(1, 0)), None);
    cache.clear().unwrap();
    assert_eq!(fs::read(folder.root()).unwrap(), b"not ours");
}

#[test]
fn a_write_that_fails_leaves_neither_litter_nor_the_old_bytes() {
    let folder = Folder::new();
    let cache = folder.open(ROOMY);
    fill(&cache, 0..3);
    // The blob can be written, but its key file cannot.
    fs::create_dir(folder.root().join("tmp/.tmp")).unwrap();
    assert!(cache.put(&key(1, 0), &entry(9)).is_err());
    assert_eq!(found(&cache, 0..3), [0, 2]);
    let files = folder.files();
    assert_eq!((cache.bytes(), files), (folder.recount(), folder.files()));
}
