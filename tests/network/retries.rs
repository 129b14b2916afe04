use std::sync::Arc;
use std::time::Duration;

use alight::RetryPolicy;
use alight::testing::ManualClock;
use alight_test_server::{PATIENCE, Server, eventually};

use crate::loopback::{apps, number, png};

#[test]
fn the_delay_doubles_and_gives_way_to_retry_after() {
    for app in apps() {
        let server = Server::start(|x| match x.index {
            0 => x.reset(),
            1 => x.reply(500, &[], b""),
            2 => x.reply(429, &[("Retry-After", "30")], b""),
            _ => x.ok(&png(1)),
        });
        let clock = Arc::new(ManualClock::new());
        let alight = app.builder().clock(clock.clone()).build().unwrap();
        let pending =
            alight.application().load(server.url("/")).retry(RetryPolicy::new(3)).submit();
        let delays = [(); 3].map(|()| {
            eventually(|| clock.next_timer().is_some());
            let delay = clock.next_timer().unwrap();
            clock.advance(delay);
            delay.as_secs()
        });
        assert_eq!((delays, number(pending.wait_timeout(PATIENCE))), ([1, 2, 30], 1));
    }
}

#[test]
fn only_temporary_failures_are_retried_and_only_as_often_as_asked() {
    let twice = RetryPolicy::new(2).first_delay(Duration::ZERO);
    for app in apps() {
        for (status, wait, policy, attempts) in [
            (503, "0", twice, 3),
            (503, "0", RetryPolicy::default(), 1),
            (503, "86400", twice, 1),
            (404, "0", twice, 1),
        ] {
            let server = Server::start(move |x| x.reply(status, &[("Retry-After", wait)], b""));
            let error = app.once(&server.url("/"), |request| request.retry(policy)).unwrap_err();
            assert_eq!((error.status(), server.requests().len()), (Some(status), attempts));
        }
    }
}
