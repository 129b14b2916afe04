//! What is on screen goes first, in every queue.

use std::time::Duration;

use alight::testing::{RecordingTarget, Reply};
use alight::{Alight, Pending, Priority, Source};
use image::codecs::gif::Repeat;

use super::disk_strategies::run_in;
use crate::support::pictures::{gif, png, solid};
use crate::support::screen::{Log, Screen, shown, url};

/// Runs only the tasks that are queued from now on, as if all the earlier ones took for ever.
fn finish_past_running_work<T>(
    screen: &Screen,
    start: impl FnOnce() -> Pending<T>,
) -> Result<T, alight::Error> {
    let stalled = screen.executor.queued();
    let pending = start();
    while screen.executor.run_one(stalled) {}
    pending.wait_timeout(Duration::ZERO)
}

#[test]
fn a_preload_ranks_below_any_shown_request_unless_it_is_given_a_priority() {
    let screen = Screen::with(Alight::builder().max_downloads(1));
    let _blocker = screen.bind(screen.held(0));
    screen.served(1).preload();
    let _low = screen.bind(screen.served(2).priority(Priority::Low));
    screen.served(3).priority(Priority::High).preload();
    let _ordinary = screen.bind(screen.served(4));
    screen.release(0);
    assert_eq!(screen.fetched(), [0, 3, 4, 2, 1]);
}

#[test]
fn preloads_leave_connections_free_at_their_origin_and_overall() {
    let screen = Screen::new();
    for (origin, picture) in (0..40).flat_map(|origin| (0..8).map(move |picture| (origin, picture)))
    {
        let address = if origin == 0 {
            url(picture)
        } else {
            format!("https://{origin}.example.org/{picture}")
        };
        screen.fetcher.reply(&address, Reply::hold());
        screen.manager().load(address).preload();
    }
    let visible =
        [screen.bind(screen.served(100)), screen.bind(screen.served(101).priority(Priority::Low))];
    assert_eq!(visible.each_ref().map(|target| shown(target)), [Some(100), Some(101)]);
}

#[test]
fn a_file_bytes_or_a_disk_hit_needs_no_background_task_to_end_at_any_moment() {
    let folder = tempfile::tempdir().unwrap();
    let (cache, file) = (folder.path().join("cache"), folder.path().join("1.png"));
    std::fs::write(&file, png(1, 40, 30)).unwrap();
    let earlier = run_in(&cache);
    earlier.finish(earlier.served(1)).unwrap();
    for steps in (0..40).step_by(3) {
        let screen = Screen::with(Alight::builder().disk_cache_dir(&cache).decode_threads(2));
        for number in 0..30 {
            let source = if number % 2 == 0 { Source::file(&file) } else { url(1).into() };
            screen.manager().load(source).signature(format!("{steps} {number}")).preload();
            screen.served(1).size(2 + number, 99).preload();
        }
        (0..steps).for_each(|_| _ = screen.executor.run_one(0));
        for source in [Source::file(&file), png(1, 4, 4).into()] {
            let load = || screen.manager().load(source).submit();
            assert!(finish_past_running_work(&screen, load).is_ok(), "after {steps} steps");
        }
    }
    let screen = Screen::with(Alight::builder().disk_cache_dir(&cache).decode_threads(2));
    (2..50).for_each(|picture| _ = screen.served(picture).preload());
    assert!(finish_past_running_work(&screen, || screen.held(1).submit()).is_ok());
}

#[test]
fn a_decode_gives_way_to_a_more_urgent_one_and_is_begun_again() {
    for (running, urgent, gives_way) in [
        (Priority::Low, Priority::Normal, true),
        (Priority::High, Priority::Immediate, true),
        (Priority::Normal, Priority::High, false),
    ] {
        let (screen, log) = (Screen::with(Alight::builder().decode_threads(1)), Log::default());
        let load = |name, priority| {
            screen
                .manager()
                .load(solid(1))
                .priority(priority)
                .listener(log.listener(name, false))
                .submit()
        };
        let loads = [load("first", running), load("urgent", urgent)];
        assert!(loads.into_iter().all(|load| screen.finish(load).is_ok()));
        assert_eq!(log.take()[0], if gives_way { "urgent ready" } else { "first ready" });
    }
}

#[test]
fn frames_do_not_wait_for_decodes() {
    let screen = Screen::with(Alight::builder().decode_threads(1));
    let delay = Duration::from_millis(40);
    let target = RecordingTarget::new();
    screen
        .scripted(1, Reply::bytes(gif(&[1, 2, 3], delay, Some(Repeat::Infinite))))
        .into_target(&target);
    screen.settle();
    let _stills = [(); 3].map(|()| screen.manager().load(solid(1)).submit());
    let stalled = screen.executor.queued();
    for frame in [2, 3, 1] {
        screen.clock.advance(delay);
        while screen.executor.run_one(stalled) {}
        screen.dispatcher.run_all();
        assert_eq!((shown(&target), screen.alight.statistics().decodes), (Some(frame), 1));
    }
}

#[test]
fn large_bytes_are_hashed_on_another_thread_and_only_once() {
    let screen = Screen::new();
    let mut file = png(1, 4, 4);
    file.resize(2 << 20, 0);
    let source = Source::bytes(file.clone());
    let request = |source: &Source| screen.manager().load(source).skip_memory_cache(false);
    screen.finish(request(&source)).unwrap();

    let (same, copy) = (RecordingTarget::new(), RecordingTarget::new());
    request(&source).into_target(&same);
    request(&Source::bytes(file)).into_target(&copy);
    assert_eq!((same.take_names(), copy.take_names()), (vec!["ready"], vec!["started"]));
    screen.settle();
    assert!(copy.shown().unwrap().ptr_eq(&same.shown().unwrap()));
}
