use std::collections::HashMap;

use alight_core::{CacheKey, DiskCache};

use super::folder::{Folder, ROOMY, fill, found};
use crate::{digest, key};

const BUDGET: u64 = 400_000;

#[test]
fn recent_use_decides_across_restarts() {
    let folder = Folder::new();
    for number in 0..60 {
        fill(&folder.open(BUDGET), [number]);
        assert_eq!(found(&folder.open(BUDGET), [0]), [0]);
        assert!(folder.space() <= BUDGET);
    }
    let kept = found(&folder.open(BUDGET), 1..60);
    assert!(kept.len() >= 10);
    assert_eq!(kept, (kept[0]..60).collect::<Vec<_>>());
}

#[test]
fn the_room_that_a_cleaner_made_is_used_before_anything_is_evicted() {
    let folder = Folder::new();
    let cache = folder.open(ROOMY);
    fill(&cache, 0..50);
    let old_files = folder.files();
    fill(&cache, 50..60);
    // The first eviction leaves a queue, which the cleaner then makes untrue.
    let cache = folder.open(cache.bytes().unwrap());
    fill(&cache, [60]);
    for file in old_files.iter().filter(|file| file.parent() != Some(&folder.root())) {
        _ = std::fs::remove_file(file);
    }
    fill(&cache, 61..70);
    assert_eq!(found(&cache, 50..70).len(), 20);
}

#[test]
fn a_smaller_budget_holds_after_a_flush() {
    let folder = Folder::new();
    fill(&folder.open(ROOMY), 0..60);
    folder.open(BUDGET).flush().unwrap();
    assert!((BUDGET / 2..=BUDGET).contains(&folder.space()));
}

#[test]
fn an_entry_past_the_budget_evicts_nothing_but_its_own_old_bytes() {
    let folder = Folder::new();
    let cache = folder.open(BUDGET);
    fill(&cache, 0..3);
    assert!(cache.put(&key(1, 0), &[0; BUDGET as usize]).is_err());
    assert_eq!(found(&cache, 0..3), [0, 2]);
    assert!(folder.open(0).put(&key(3, 0), b"").is_err());
}

#[test]
fn random_changes_keep_the_bytes_right_and_the_count_exact() {
    let (folder, mut random) = (Folder::new(), fastrand::Rng::with_seed(4));
    let (caches, mut model) = ([folder.open(BUDGET), folder.open(BUDGET)], HashMap::new());
    for step in 0..1_500 {
        let (cache, source) = (&caches[random.usize(..2)], random.u32(..12));
        let key = key(source, random.u32(..3));
        match random.u8(..10) {
            0 => cache.remove(&key).map(|()| drop(model.remove(&key))).unwrap(),
            1 => {
                cache.remove_source(digest(source)).unwrap();
                model.retain(|own: &CacheKey, _| own.source() != key.source());
            }
            2..5 => assert!(cache.get(&key).is_none_or(|bytes| model.get(&key) == Some(&bytes))),
            _ => {
                let bytes = vec![random.u8(..2); [0, 100, 5_000, 60_000][random.usize(..4)]];
                cache.put(&key, &bytes).unwrap();
                assert!(cache.get(&key).as_ref() == Some(&bytes));
                assert!(cache.bytes().unwrap() <= BUDGET);
                model.insert(key, bytes);
            }
        }
        if step % 100 == 99 {
            cache.flush().unwrap();
            assert!(folder.space() <= cache.bytes().unwrap());
            assert_eq!(cache.bytes(), folder.recount());
        }
    }
}
