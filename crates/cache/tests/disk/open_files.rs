//! What Windows treats differently: files that are open, and long paths. These run everywhere.

use std::collections::BTreeSet;
use std::{fs, thread};

use alight_cache::FolderCache;
use alight_core::DiskCache;

use super::folder::{Folder, ROOMY, fill, found};
use crate::key;

/// One that fits its key file, and one that needs a blob.
const LENGTHS: [usize; 2] = [100, 20_000];

#[test]
fn an_entry_is_replaced_and_removed_while_it_is_being_read() {
    let folder = tempfile::tempdir().unwrap();
    let cache = FolderCache::new(folder.path(), 1 << 20);
    thread::scope(|scope| {
        let writer = scope.spawn(|| {
            for round in 0..120 {
                let entry = vec![round; LENGTHS[usize::from(round) / 3 % 2]];
                cache.put(&key(1, 0), &entry).unwrap();
                assert_eq!(cache.get(&key(1, 0)), Some(entry));
                if round % 5 == 4 {
                    cache.remove(&key(1, 0)).unwrap();
                    assert_eq!(cache.get(&key(1, 0)), None);
                }
            }
        });
        while !writer.is_finished() {
            let entry = cache.get(&key(1, 0)).unwrap_or_default();
            assert!(entry.iter().all(|byte| *byte == entry[0]));
            thread::yield_now();
        }
    });
}

/// As a virus scanner or a backup does: others may read and write the file, but not delete it.
#[cfg(windows)]
#[test]
fn an_entry_that_another_program_holds_is_not_served_after_its_removal() {
    use std::os::windows::fs::OpenOptionsExt;

    let folder = Folder::new();
    let cache = folder.open(1 << 20);
    cache.put(&key(1, 0), b"old").unwrap();
    let mut options = fs::File::options();
    options.read(true).share_mode(3);
    let held = Vec::from_iter(folder.files().iter().map(|file| options.open(file).unwrap()));
    cache.remove(&key(1, 0)).unwrap();
    assert_eq!(cache.get(&key(1, 0)), None);
    drop(held);
    cache.put(&key(1, 0), b"new").unwrap();
    assert_eq!(cache.get(&key(1, 0)).unwrap(), b"new");
}

#[test]
fn a_folder_whose_path_is_longer_than_260_letters_works() {
    let root = tempfile::tempdir().unwrap();
    let folder = root.path().join(vec!["a long name with ü"; 20].join("/"));
    for length in LENGTHS {
        FolderCache::new(&folder, 1 << 20).put(&key(1, 0), &vec![7; length]).unwrap();
        assert_eq!(FolderCache::new(&folder, 1 << 20).get(&key(1, 0)), Some(vec![7; length]));
    }
}

/// On Windows a file is moved aside before it is deleted. A writer that is killed between the two
/// leaves it there, and no count in the ledger.
#[test]
fn files_that_a_killed_writer_had_moved_aside_are_swept_up() {
    let folder = Folder::new();
    let cache = folder.open(ROOMY);
    fill(&cache, 0..3);
    let used = folder.recount();
    let mut expected = folder.files();
    for file in folder.files() {
        fs::copy(&file, file.with_extension("deleted-4242-7")).unwrap();
    }
    let foreign = folder.root().join("notes.deleted-by-hand");
    fs::write(&foreign, "not ours").unwrap();
    expected.push(foreign);

    assert_eq!(folder.recount(), used);
    assert_eq!(BTreeSet::from_iter(folder.files()), BTreeSet::from_iter(expected));
    assert_eq!(found(&cache, 0..3), [0, 1, 2]);
}
