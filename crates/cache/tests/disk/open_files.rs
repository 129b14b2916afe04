//! What Windows treats differently: files that are open, and long paths. These run everywhere.

use std::thread;

use alight_cache::FolderCache;
use alight_core::DiskCache;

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

    let folder = super::folder::Folder::new();
    let cache = folder.open(1 << 20);
    cache.put(&key(1, 0), b"old").unwrap();
    let mut options = std::fs::File::options();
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
