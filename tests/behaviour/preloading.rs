use alight::{Alight, ListPreloader, Origin};

use crate::support::screen::{Log, Screen};

fn roomy() -> Screen {
    Screen::with(Alight::builder().max_downloads(99).max_downloads_per_origin(99))
}

/// Scrolls ten visible rows of forty to `first`, and returns the rows that this fetched.
fn scroll(screen: &Screen, preloader: &mut ListPreloader, first: usize) -> Vec<u8> {
    let before = screen.fetched().len();
    preloader.on_scroll(first..first + 10, 40, |row| Some(screen.held(row as u8).size(8, 8)));
    screen.settle();
    screen.fetched().split_off(before)
}

#[test]
fn a_preload_releases_its_result_to_the_memory_cache() {
    let (screen, log) = (Screen::new(), Log::default());
    screen.served(1).listener(log.listener("preload", false)).preload();
    screen.settle();
    let stats = screen.alight.statistics();
    assert_eq!((stats.requests, stats.memory.in_use_bytes, log.take().len()), (0, 0, 1));
    assert_eq!(screen.finish(screen.served(1).original_size()).unwrap().origin(), Origin::Memory);
}

#[test]
fn the_next_rows_in_the_direction_of_the_scroll_are_preloaded_nearest_first_and_once() {
    let (screen, mut preloader) = (roomy(), ListPreloader::new(4));
    assert_eq!(scroll(&screen, &mut preloader, 1), [11, 12, 13, 14]);
    assert!(scroll(&screen, &mut preloader, 1).is_empty());
    assert_eq!(scroll(&screen, &mut preloader, 3), [15, 16]);
    assert_eq!(scroll(&screen, &mut preloader, 28), [38, 39]);
    assert_eq!(scroll(&screen, &mut preloader, 20), [19, 18, 17, 16]);
    assert_eq!(scroll(&screen, &mut preloader, 2), [1, 0]);
}

#[test]
fn one_more_than_the_lead_is_held_and_reversing_or_dropping_cancels_all() {
    let (screen, mut preloader) = (roomy(), ListPreloader::new(2));
    let running = || {
        screen.fetcher.running().iter().map(|url| url[20..].parse().unwrap()).collect::<Vec<u8>>()
    };
    _ = [10, 11, 12].map(|first| scroll(&screen, &mut preloader, first));
    assert_eq!(running(), [21, 22, 23]);
    scroll(&screen, &mut preloader, 11);
    assert_eq!(running(), [10, 9]);
    drop(preloader);
    screen.settle();
    assert!(running().is_empty());
}

#[test]
fn rows_that_arrive_while_the_list_stands_still_are_preloaded() {
    let (screen, mut preloader) = (roomy(), ListPreloader::new(3));
    for (visible, length) in [(0..0, 0), (0..4, 5), (0..4, 5), (0..4, 40)] {
        preloader.on_scroll(visible, length, |row| Some(screen.held(row as u8).size(8, 8)));
        screen.settle();
    }
    assert_eq!(screen.fetched(), [4, 5, 6]);
}

#[test]
fn rows_with_no_request_or_no_size_are_skipped() {
    let screen = roomy();
    let mut preloader = ListPreloader::new(3);
    preloader.on_scroll(0..1, 9, |row| match row {
        1 => None,
        2 => Some(screen.held(2)),
        _ => Some(screen.held(3).size(8, 8)),
    });
    screen.settle();
    assert_eq!(screen.fetched(), [3]);
}
