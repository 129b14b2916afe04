use alight::testing::Reply;
use alight::{Alight, Priority, Target};

use crate::support::pictures::png;
use crate::support::screen::Screen;

fn one_at_a_time() -> Screen {
    Screen::with(Alight::builder().max_downloads(1))
}

#[test]
fn work_starts_by_priority_then_by_age_and_a_download_is_never_interrupted() {
    let screen = one_at_a_time();
    let _running = screen.bind(screen.held(0).priority(Priority::Low));
    let order =
        [Priority::Low, Priority::Normal, Priority::High, Priority::Normal, Priority::Immediate];
    let _queued: Vec<_> = (1..)
        .zip(order)
        .map(|(n, priority)| screen.bind(screen.served(n).priority(priority)))
        .collect();
    screen.release(0);
    assert_eq!(screen.fetched(), [0, 5, 3, 2, 4, 1]);
}

#[test]
fn a_job_has_the_highest_priority_of_its_requests_and_it_can_change_while_queued() {
    let screen = one_at_a_time();
    let targets =
        [screen.held(0), screen.served(1), screen.served(2), screen.served(3), screen.served(4)]
            .map(|r| screen.bind(r));
    let future = screen.served(5).submit();
    let _joined = screen.bind(screen.served(3).size(8, 8).priority(Priority::High));
    drop(screen.bind(screen.served(4).priority(Priority::Immediate)));
    targets[1].binding().set_priority(Priority::Low);
    future.set_priority(Priority::Immediate);
    screen.release(0);
    assert_eq!(screen.fetched(), [0, 5, 3, 2, 4, 1]);
}

#[test]
fn a_start_resumes_loads_in_priority_order() {
    let screen = one_at_a_time();
    screen.host.stop();
    let _targets = [screen.served(1), screen.served(2).priority(Priority::High), screen.served(3)]
        .map(|r| screen.bind(r));
    screen.host.start();
    screen.settle();
    assert_eq!(screen.fetched(), [2, 1, 3]);
}

#[test]
fn a_stalled_origin_holds_up_neither_another_nor_a_local_source() {
    let screen = Screen::with(Alight::builder().max_downloads_per_origin(2));
    let _stalled: Vec<_> = (0..30).map(|n| screen.bind(screen.held(n))).collect();
    assert_eq!(screen.fetcher.running().len(), 2);
    screen.fetcher.reply("https://other.example.org/1", Reply::bytes(png(1, 4, 4)));
    assert!(screen.finish(screen.manager().load("https://other.example.org/1")).is_ok());
    assert!(screen.finish(screen.manager().load(png(1, 4, 4))).is_ok());
}

#[test]
fn no_more_decodes_run_than_there_are_threads_for() {
    let screen = Screen::with(Alight::builder().decode_threads(3));
    let _loads: Vec<_> = (0..12).map(|n| screen.served(n).submit()).collect();
    let mut most = 0;
    while screen.executor.run_one(0) {
        most = most.max(screen.alight.statistics().decodes);
    }
    assert_eq!(most, 3);
}
