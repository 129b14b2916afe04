use std::sync::Arc;

use alight::testing::Reply;
use alight::{
    DiskStrategy, Error, ErrorKind, Header, HeaderProvider, Origin, PixelFormat, Priority, Request,
    Source, Target, async_trait,
};

use crate::support::pictures::solid;
use crate::support::screen::{Screen, shown, url};

#[test]
fn equal_requests_share_one_job_which_ends_with_the_last_of_them() {
    let screen = Screen::new();
    let (a, b) = (
        screen.bind(screen.held(1)),
        screen.bind(screen.held(1).priority(Priority::High).placeholder(solid(9))),
    );
    assert_eq!(screen.alight.statistics().jobs, 1);
    a.binding().clear();
    screen.settle();
    assert_eq!(screen.fetcher.running().len(), 1);
    b.binding().clear();
    screen.settle();
    assert_eq!((screen.fetcher.running().len(), screen.alight.statistics().jobs), (0, 0));
}

#[test]
fn equal_requests_share_one_result() {
    let screen = Screen::new();
    let [a, b] =
        [screen.served(1).submit(), screen.served(1).disk_strategy(DiskStrategy::None).submit()]
            .map(|load| screen.finish(load).unwrap());
    assert!(a.ptr_eq(&b));
}

#[test]
fn a_job_goes_on_while_any_started_request_wants_it() {
    let screen = Screen::new();
    let (stopped, going) =
        (screen.bind(screen.held(1)), screen.bind(screen.alight.application().load(url(1))));
    screen.host.stop();
    screen.release(1);
    assert_eq!((shown(&stopped), shown(&going), screen.fetched()), (None, Some(1), vec![1]));
}

#[test]
fn one_download_serves_every_size_also_one_that_comes_while_another_decodes() {
    let screen = Screen::new();
    let early = [10, 20].map(|side| screen.served(1).size(side, side).submit());
    while screen.alight.statistics().decodes == 0 {
        assert!(screen.executor.run_one(0));
    }
    let late = screen.served(1).size(30, 30).submit();
    let widths: Vec<_> =
        early.into_iter().chain([late]).map(|load| screen.finish(load).unwrap().width()).collect();
    assert_eq!((widths, screen.fetched()), (vec![10, 20, 30], vec![1]));
}

#[test]
fn a_download_that_ended_just_before_a_stop_is_not_made_again() {
    let screen = Screen::new();
    let pending = screen.served(1).submit();
    while screen.alight.statistics().decodes == 0 {
        assert!(screen.executor.run_one(0));
    }
    screen.host.stop();
    screen.settle();
    screen.host.start();
    assert!(screen.finish(pending).is_ok());
    assert_eq!(screen.fetched(), [1]);
}

struct Account(&'static str);

#[async_trait]
impl HeaderProvider for Account {
    fn identity(&self) -> String {
        self.0.into()
    }

    async fn headers(&self, _: &Source) -> Result<Vec<Header>, Error> {
        Ok(Vec::new())
    }
}

#[test]
fn whatever_decides_the_pixels_or_the_viewer_is_part_of_the_key() {
    let screen = Screen::new();
    let origin =
        |change: fn(Request) -> Request| screen.finish(change(screen.served(1))).unwrap().origin();
    let different: [fn(Request) -> Request; 11] = [
        |r| r,
        |r| r.size(40, 30),
        |r| r.size(40, 30).center_crop(),
        |r| r.size(40, 30).downsample(alight::Downsample::AtMost),
        |r| r.pixel_format(PixelFormat::Rgb565),
        |r| r.animate(false),
        |r| r.signature("2"),
        |r| r.header(("Authorization", "a")),
        |r| r.header(("Authorization", "b")),
        |r| r.header_provider(Arc::new(Account("a"))),
        |r| r.header_provider(Arc::new(Account("b"))),
    ];
    assert_eq!(different.map(origin), [Origin::Remote; 11]);
    assert_eq!(different.map(origin), [Origin::Memory; 11]);
    assert_eq!(
        origin(|r| r.priority(Priority::Low).header(("user-agent", "x")).header(("Referer", "y"))),
        Origin::Memory
    );
}

#[test]
fn a_cache_key_stands_for_the_source_and_its_headers() {
    let screen = Screen::new();
    screen.finish(screen.served(1).cache_key("avatar").header(("Authorization", "a"))).unwrap();
    let again =
        screen.finish(screen.served(2).cache_key("avatar").header(("Authorization", "b"))).unwrap();
    assert_eq!(again.origin(), Origin::Memory);
}

#[test]
fn skipping_the_memory_cache_neither_reads_nor_fills_it_but_joins_a_running_job() {
    let screen = Screen::new();
    let origin = |skip| screen.finish(screen.served(1).skip_memory_cache(skip)).unwrap().origin();
    assert_eq!(
        [true, false, true, false].map(origin),
        [Origin::Remote, Origin::Remote, Origin::Remote, Origin::Memory]
    );
    let _both = (screen.bind(screen.held(2).skip_memory_cache(true)), screen.bind(screen.held(2)));
    assert_eq!(screen.alight.statistics().jobs, 1);
    screen.release(2);
    assert_eq!(screen.finish(screen.served(2)).unwrap().origin(), Origin::Memory);
}

#[test]
fn only_from_cache_fails_on_a_miss_and_never_joins_a_normal_load() {
    let screen = Screen::new();
    let _running = screen.bind(screen.held(1));
    assert_eq!(
        screen.finish(screen.held(1).only_from_cache(true)).unwrap_err().kind(),
        ErrorKind::NotCached
    );
    screen.release(1);
    assert!(screen.finish(screen.held(1).only_from_cache(true)).is_ok());
}

#[test]
fn an_expired_url_does_not_fail_a_good_one_under_the_same_cache_key() {
    for order in [[1, 2], [2, 1]] {
        let screen = Screen::with(alight::Alight::builder().max_downloads(1));
        let _blocker = screen.bind(screen.held(0));
        let requests = [screen.scripted(1, Reply::status(403)), screen.served(2)];
        let loads = order.map(|n| requests[n - 1].clone().cache_key("avatar").submit());
        screen.release(0);
        assert!(loads.into_iter().all(|load| screen.finish(load).is_ok()), "{order:?}");
    }
    let screen = Screen::new();
    let both = [1, 2].map(|n| screen.scripted(n, Reply::status(403)).cache_key("avatar").submit());
    assert!(both.into_iter().all(|load| screen.finish(load).is_err()));
    assert_eq!(screen.fetched(), [1, 2]);
}

#[test]
fn every_url_under_a_cache_key_is_tried_once_and_the_newest_first() {
    let screen = Screen::with(alight::Alight::builder().max_downloads(1));
    let _blocker = screen.bind(screen.held(0));
    let expired = |number| screen.scripted(number, Reply::status(403));
    let loads = [screen.served(1), expired(2), expired(3), expired(2), expired(4)]
        .map(|request| request.cache_key("avatar").submit());
    screen.release(0);
    assert!(loads.into_iter().all(|load| screen.finish(load).is_ok()));
    assert_eq!(screen.fetched(), [0, 4, 2, 3, 1]);
}

#[test]
fn a_kept_download_that_is_no_picture_is_fetched_again() {
    let screen = Screen::new();
    let pending = screen.scripted(1, Reply::bytes(b"<html>Sign in</html>".to_vec())).submit();
    while screen.alight.statistics().decodes == 0 {
        assert!(screen.executor.run_one(0));
    }
    drop(pending);
    screen.settle();
    assert!(screen.finish(screen.served(1)).is_ok());
}

#[test]
fn a_decoded_picture_may_share_its_cache_key_with_a_running_download() {
    let screen = Screen::new();
    let download = screen.held(1).cache_key("upload").submit();
    screen.finish(screen.manager().load(solid(1)).cache_key("upload").size(2, 2)).unwrap();
    screen.release(1);
    assert!(screen.finish(download).is_ok());
}
