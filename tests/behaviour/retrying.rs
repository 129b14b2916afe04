use std::time::Duration;

use alight::testing::Reply;
use alight::{Error, ErrorKind, RetryPolicy, Target};

use crate::support::screen::{Screen, shown};

fn go_offline_and_return(screen: &Screen) {
    screen.alight.connectivity().set_online(false);
    screen.alight.connectivity().set_online(true);
    screen.settle();
}

#[test]
fn a_reconnect_retries_temporary_failures_and_nothing_else() {
    let screen = Screen::new();
    let replies =
        [Reply::offline(), Reply::status(503), Reply::status(404), Reply::hold(), Reply::offline()];
    let targets: Vec<_> =
        (1..).zip(replies).map(|(n, reply)| screen.bind(screen.scripted(n, reply))).collect();
    let finished = screen.bind(screen.served(6));
    targets[4].binding().clear();
    screen.alight.connectivity().set_online(true);
    screen.alight.connectivity().set_online(false);
    screen.settle();
    assert_eq!(screen.fetched(), [1, 2, 3, 4, 5, 6]);
    go_offline_and_return(&screen);
    assert_eq!(screen.fetched()[6..], [1, 2]);
    assert_eq!(targets[0].take_names(), ["started", "failed"]);
    assert!(targets[3].take_names().is_empty() && finished.take_names().is_empty());
}

#[test]
fn a_start_retries_temporary_failures_and_nothing_else() {
    let screen = Screen::new();
    let _targets = [(1, 429), (2, 404), (3, 408)]
        .map(|(n, status)| screen.bind(screen.scripted(n, Reply::status(status))));
    screen.host.stop();
    screen.host.start();
    screen.settle();
    assert_eq!(screen.fetched(), [1, 2, 3, 1, 3]);
}

#[test]
fn being_offline_never_blocks_an_attempt() {
    let screen = Screen::new();
    screen.alight.connectivity().set_online(false);
    assert!(screen.finish(screen.served(1)).is_ok());
}

#[test]
fn only_started_managers_listen_to_the_network() {
    let screen = Screen::new();
    let listening = || screen.alight.connectivity().listening();
    screen.manager();
    assert_eq!(listening(), 1);
    screen.host.stop();
    assert_eq!(listening(), 0);
    screen.host.start();
    assert_eq!(listening(), 1);
    screen.host.destroy();
    assert_eq!(listening(), 0);
}

#[test]
fn a_manual_pause_defers_the_retry() {
    let screen = Screen::new();
    let target = screen.bind(screen.scripted(1, Reply::offline()));
    screen.manager().pause();
    screen.release(1);
    go_offline_and_return(&screen);
    assert_eq!(shown(&target), None);
    screen.manager().resume();
    screen.settle();
    assert_eq!(shown(&target), Some(1));
}

#[test]
fn a_load_that_began_on_the_lost_network_gets_another_try() {
    let screen = Screen::new();
    let target = screen.bind(screen.held(1));
    go_offline_and_return(&screen);
    drop(screen.scripted(1, Reply::offline()));
    assert_eq!((screen.heard(&target), screen.fetched()), (vec!["failed"], vec![1, 1]));
}

#[test]
fn failures_are_not_cached_and_have_no_timed_retry() {
    let screen = Screen::new();
    let _target = screen.bind(screen.scripted(1, Reply::status(503)));
    assert_eq!(screen.clock.next_timer(), None);
    assert!(screen.finish(screen.served(1)).is_ok());
}

#[test]
fn a_policy_retries_with_doubling_delays_and_then_gives_up() {
    let screen = Screen::new();
    let policy = RetryPolicy::new(3).longest_delay(Duration::from_secs(3));
    let target = screen.bind(screen.scripted(1, Reply::status(503)).retry(policy));
    for seconds in [1, 2, 3] {
        assert!(target.take_names().is_empty());
        assert_eq!(screen.clock.next_timer(), Some(Duration::from_secs(seconds)));
        screen.advance(Duration::from_secs(seconds));
    }
    assert_eq!((target.take_names(), screen.clock.next_timer()), (vec!["failed"], None));
}

#[test]
fn a_policy_honours_retry_after_and_sets_no_timer_on_a_stopped_host() {
    let screen = Screen::new();
    let busy = |seconds| {
        Reply::error(
            Error::new(ErrorKind::Status, "busy")
                .with_status(429)
                .with_retry_after(Duration::from_secs(seconds)),
        )
    };
    let too_long = screen.finish(screen.scripted(2, busy(3600)).retry(RetryPolicy::new(3)));
    assert_eq!(too_long.unwrap_err().status(), Some(429));
    let _target = screen.bind(screen.scripted(1, busy(20)).retry(RetryPolicy::new(3)));
    assert_eq!(screen.clock.next_timer(), Some(Duration::from_secs(20)));
    screen.host.stop();
    screen.settle();
    assert_eq!(screen.clock.next_timer(), None);
}
