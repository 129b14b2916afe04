use alight::testing::Reply;
use alight::{
    Alight, Builder, MemoryBudget, MemoryCallbacks, MemoryCategory, MemorySignal, Origin, TrimLevel,
};

use crate::support::pictures::{number, png};
use crate::support::screen::{Screen, shown};

const PICTURE: usize = 40 * 30 * 4;

/// Room for four pictures in the cache and two in the pixel pool.
fn small() -> Builder {
    let mut budget = MemoryBudget::default();
    (budget.cache_bytes, budget.pixel_pool_bytes) = (4 * PICTURE, 2 * PICTURE);
    Alight::builder().memory_budget(budget)
}

fn fill(screen: &Screen) {
    let images: Vec<_> = (1..=8)
        .map(|n| screen.finish(screen.served(n).skip_memory_cache(n > 6)).unwrap())
        .collect();
    drop(images);
}

/// Pictures in the cache and in the pixel pool.
fn kept(screen: &Screen) -> (usize, usize) {
    let stats = screen.alight.statistics();
    (stats.memory.cached_bytes / PICTURE, stats.pixel_pool_bytes / PICTURE)
}

#[test]
fn images_in_use_are_outside_the_budget_and_immune_to_trims() {
    let screen = Screen::with(small());
    let held: Vec<_> = (1..=8).map(|n| screen.finish(screen.served(n)).unwrap()).collect();
    screen.alight.clear_memory();
    assert_eq!(screen.alight.statistics().memory.in_use_bytes, 8 * PICTURE);
    assert!(
        (1..).zip(&held).all(|(n, image)| screen.finish(screen.served(n)).unwrap().ptr_eq(image))
    );
}

#[test]
fn the_budget_holds_with_no_warning_and_the_least_recently_released_goes_first() {
    let screen = Screen::with(small());
    let origin = |n| screen.finish(screen.served(n)).unwrap().origin();
    _ = [1, 2, 3, 4, 1, 5].map(origin);
    assert_eq!(kept(&screen).0, 4);
    assert_eq!([1, 3, 2].map(origin), [Origin::Memory, Origin::Memory, Origin::Remote]);
}

#[test]
fn an_image_as_large_as_the_cache_is_not_kept() {
    let screen = Screen::with(small());
    screen.finish(screen.served(1)).unwrap();
    screen.finish(screen.scripted(2, Reply::bytes(png(2, 80, 60)))).unwrap();
    assert_eq!(kept(&screen).0, 1);
}

#[test]
fn decoding_reuses_an_evicted_buffer_and_never_one_that_is_held() {
    let screen = Screen::with(small());
    let load = |n| screen.finish(screen.served(n).skip_memory_cache(true)).unwrap();
    let (held, released) = (load(1), load(2));
    let address = released.pixels().as_ptr();
    drop(released);
    assert_eq!(kept(&screen).1, 1);
    let next = load(3);
    assert_eq!((next.pixels().as_ptr(), kept(&screen).1), (address, 0));
    assert_eq!((number(&held), number(&next)), (1, 3));
}

#[test]
fn a_small_image_does_not_keep_a_large_pooled_buffer() {
    let screen = Screen::with(small());
    screen.finish(screen.served(1).skip_memory_cache(true)).unwrap();
    let small = screen.finish(screen.scripted(2, Reply::bytes(png(2, 20, 15)))).unwrap();
    assert_eq!(small.memory_bytes(), PICTURE / 4);
}

#[test]
fn downloads_reuse_the_byte_pool() {
    let screen = Screen::new();
    let pooled = |n| {
        (
            screen.finish(screen.served(1).signature(format!("{n}"))).unwrap(),
            screen.alight.statistics().byte_pool_bytes,
        )
            .1
    };
    assert_eq!([1, 2, 3].map(pooled), [png(1, 40, 30).len(); 3]);
}

#[test]
fn each_trim_level_gives_back_its_share_and_leaves_the_budget() {
    for (level, left) in [
        (5, (4, 2)),
        (10, (4, 2)),
        (15, (2, 1)),
        (20, (2, 0)),
        (40, (0, 0)),
        (60, (0, 0)),
        (80, (0, 0)),
    ] {
        let screen = Screen::with(small());
        fill(&screen);
        screen.alight.trim_memory(TrimLevel::from_android(level));
        assert_eq!(kept(&screen), left, "level {level}");
        assert_eq!(screen.alight.statistics().byte_pool_bytes == 0, level >= 40);
        fill(&screen);
        assert_eq!(kept(&screen), (4, 2));
    }
}

#[test]
fn a_low_memory_signal_empties_the_cache_and_the_pools() {
    let signal = MemorySignal::new();
    let screen = Screen::with(small().memory_signal(signal.clone()));
    fill(&screen);
    signal.on_low_memory();
    assert_eq!(kept(&screen), (0, 0));
}

#[test]
fn a_category_scales_the_cache_and_the_pixel_pool_at_once() {
    let screen = Screen::with(small());
    screen.alight.set_memory_category(MemoryCategory::High);
    fill(&screen);
    assert_eq!(
        (kept(&screen).0, screen.alight.statistics().budget.pixel_pool_bytes),
        (6, 3 * PICTURE)
    );
    for (category, left) in [
        (MemoryCategory::Normal, (4, 2)),
        (MemoryCategory::Low, (2, 1)),
        (MemoryCategory::Zero, (0, 0)),
    ] {
        screen.alight.set_memory_category(category);
        assert_eq!(kept(&screen), left);
    }
}

#[test]
fn a_background_category_holds_from_a_deep_trim_until_a_host_starts() {
    let screen = Screen::with(small().background_memory_category(MemoryCategory::Low));
    let budget = || screen.alight.statistics().budget.cache_bytes / PICTURE;
    screen.manager();
    screen.host.stop();
    screen.alight.trim_memory(TrimLevel::UiHidden);
    assert_eq!(budget(), 4);
    screen.alight.trim_memory(TrimLevel::Background);
    assert_eq!(budget(), 2);
    screen.host.start();
    assert_eq!(budget(), 4);
}

#[test]
fn a_moderate_trim_can_release_the_pictures_of_stopped_hosts() {
    let screen = Screen::with(small().release_stopped_on_trim(true));
    let target = screen.bind(screen.served(1));
    screen.host.stop();
    screen.alight.trim_memory(TrimLevel::Background);
    assert_eq!(shown(&target), Some(1));
    screen.alight.trim_memory(TrimLevel::Moderate);
    assert_eq!(shown(&target), None);
    screen.host.start();
    screen.settle();
    assert_eq!(shown(&target), Some(1));
}
