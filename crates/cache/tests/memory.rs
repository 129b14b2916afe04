use std::sync::Barrier;
use std::thread;

use alight_cache::LruMemoryCache;
use alight_core::{Image, MemoryCache, PixelFormat, Size};

use crate::{digest, key};

fn image(bytes: u32) -> Image {
    Image::new(Size::new(bytes / 4, 1), PixelFormat::Rgba8, vec![0; bytes as usize]).unwrap()
}

fn cache(capacity: usize) -> LruMemoryCache {
    let cache = LruMemoryCache::new();
    cache.set_capacity(capacity);
    cache
}

fn usage(cache: &LruMemoryCache) -> (usize, usize) {
    (cache.usage().in_use_bytes, cache.usage().cached_bytes)
}

#[test]
fn an_image_in_use_is_outside_the_budget_and_immune_to_trims() {
    let cache = cache(0);
    let held = cache.insert(key(1, 0), image(400));
    cache.trim_to(0);
    assert!(cache.get(&key(1, 0)).unwrap().ptr_eq(&held));
    assert_eq!(usage(&cache), (400, 0));
}

#[test]
fn the_last_release_makes_an_image_the_newest() {
    let cache = cache(1_000);
    let first = cache.insert(key(1, 0), image(400));
    let twin = cache.get(&key(1, 0));
    drop(first);
    cache.insert(key(2, 0), image(400));
    assert_eq!(usage(&cache), (400, 400));
    drop(twin);
    cache.insert(key(3, 0), image(400));
    assert_eq!([1, 2, 3].map(|source| cache.get(&key(source, 0)).is_some()), [true, false, true]);
}

#[test]
fn an_image_that_would_fill_the_budget_evicts_nothing() {
    let cache = cache(1_000);
    cache.insert(key(1, 0), image(400));
    cache.insert(key(2, 0), image(1_000));
    assert_eq!(usage(&cache), (0, 400));
    assert!(cache.get(&key(2, 0)).is_none());
}

#[test]
fn a_trim_leaves_the_budget_and_a_new_budget_evicts() {
    let cache = cache(1_000);
    let fill = || (0..9).for_each(|source| drop(cache.insert(key(source, 0), image(100))));
    fill();
    cache.trim_to(250);
    assert_eq!(usage(&cache), (0, 200));
    fill();
    assert_eq!(usage(&cache), (0, 900));
    cache.set_capacity(300);
    assert_eq!(usage(&cache), (0, 300));
}

#[test]
fn a_replaced_or_removed_image_never_comes_back() {
    let cache = cache(10_000);
    let replaced = cache.insert(key(1, 0), image(4));
    let removed = cache.insert(key(2, 0), image(16));
    cache.insert(key(2, 1), image(32));
    cache.insert(key(1, 0), image(8));
    cache.remove_source(digest(2));
    drop((replaced, removed));
    assert_eq!(usage(&cache), (0, 8));
    assert!(cache.get(&key(2, 0)).is_none() && cache.get(&key(2, 1)).is_none());
}

#[test]
fn dropping_an_image_may_call_back_into_the_cache() {
    let cache = cache(1_000);
    let discards: [&dyn Fn(); 5] = [
        &|| cache.trim_to(0),
        &|| cache.remove_source(digest(2)),
        &|| drop(cache.insert(key(2, 0), image(4))),
        &|| drop(cache.insert(key(3, 0), image(900))),
        &|| cache.set_capacity(0),
    ];
    for discard in discards {
        // The second entry holds the first one's lease.
        cache.insert(key(2, 0), cache.insert(key(1, 0), image(400)));
        assert_eq!(cache.usage().in_use_bytes, 400);
        discard();
        assert_eq!(cache.usage().in_use_bytes, 0);
    }
}

#[test]
fn an_image_on_its_way_to_the_lru_is_never_missed() {
    let (cache, start) = (cache(1_000), Barrier::new(3));
    cache.insert(key(1, 0), image(400));
    thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| {
                start.wait();
                assert!((0..50_000).all(|_| cache.get(&key(1, 0)).is_some()));
            });
        }
    });
    assert_eq!(usage(&cache), (0, 400));
}

#[test]
fn removal_wins_against_a_release_on_another_thread() {
    let cache = cache(1_000);
    let (images, to_drop) = std::sync::mpsc::sync_channel(0);
    thread::scope(|scope| {
        scope.spawn(|| to_drop.into_iter().for_each(drop::<Image>));
        for _ in 0..2_000 {
            images.send(cache.insert(key(1, 0), image(4))).unwrap();
            cache.remove_source(digest(1));
            assert!(cache.get(&key(1, 0)).is_none());
        }
        drop(images);
    });
    assert_eq!(usage(&cache), (0, 0));
}
