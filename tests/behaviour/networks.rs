//! Changes of network, what it costs, and origins that multiplex.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use alight::testing::Reply;
use alight::{
    Alight, Body, Builder, DownloadPolicy, Error, ErrorKind, FetchRequest, Fetched, Fetcher,
    NetworkCost, Source, async_trait,
};

use super::freshness::version;
use crate::support::pictures::png;
use crate::support::screen::{Screen, shown};

#[test]
fn what_a_login_page_causes_is_retried_only_once_the_network_has_changed() {
    let errors =
        [ErrorKind::Tls, ErrorKind::Redirect].map(|kind| Reply::error(Error::new(kind, "refused")));
    for reply in errors.into_iter().chain([Reply::bytes(b"<html>Sign in</html>".to_vec())]) {
        for changes_while_stopped in [false, true] {
            let screen = Screen::new();
            let target = screen.bind(screen.scripted(1, reply.clone()));
            screen.release(1);
            screen.host.stop();
            screen.host.start();
            screen.settle();
            assert_eq!(shown(&target), None);
            if changes_while_stopped {
                screen.host.stop();
            }
            screen.alight.connectivity().reconnect();
            screen.host.start();
            screen.settle();
            assert_eq!(shown(&target), Some(1));
        }
    }
}

#[test]
fn a_local_file_that_is_no_picture_is_not_retried_on_another_network() {
    let screen = Screen::new();
    let target = screen.bind(screen.manager().load(b"<html></html>"));
    screen.alight.connectivity().reconnect();
    assert!(screen.heard(&target).is_empty());
}

/// Serves `h2:` URLs. Each says that it multiplexes, and then never ends.
#[derive(Default)]
struct Multiplexer {
    network_changes: AtomicUsize,
}

#[async_trait]
impl Fetcher for Multiplexer {
    fn handles(&self, source: &Source) -> bool {
        source.has_scheme("h2")
    }

    async fn fetch(&self, _: &FetchRequest, body: &mut Body) -> Result<Fetched, Error> {
        body.report_multiplexed();
        std::future::pending().await
    }

    fn on_network_change(&self) {
        self.network_changes.fetch_add(1, Ordering::Relaxed);
    }
}

fn with_multiplexer(builder: Builder) -> (Screen, Arc<Multiplexer>) {
    let fetcher = Arc::new(Multiplexer::default());
    let own = fetcher.clone();
    (Screen::with(builder.register(|registry| _ = registry.prepend_fetcher(own))), fetcher)
}

#[test]
fn fetchers_hear_of_a_change_of_network_while_no_host_is_started() {
    let (screen, fetcher) = with_multiplexer(Alight::builder());
    screen.host.stop();
    screen.alight.connectivity().reconnect();
    assert_eq!(fetcher.network_changes.load(Ordering::Relaxed), 1);
}

#[test]
fn an_origin_that_multiplexes_gets_more_downloads_unless_the_user_set_a_limit() {
    let builders = [
        Alight::builder(),
        Alight::builder().max_downloads_per_origin(6),
        Alight::builder().max_downloads(24),
    ];
    for (builder, expected) in builders.into_iter().zip([100, 6, 18]) {
        let (screen, _) = with_multiplexer(builder);
        let _loads = Vec::from_iter(
            (0..150).map(|n| screen.manager().load(format!("h2://cdn/{n}")).submit()),
        );
        screen.settle();
        assert_eq!(screen.alight.statistics().downloads, expected);
        assert!(screen.finish(screen.served(1)).is_ok());
    }
}

#[test]
fn preloads_wait_while_data_is_saved_until_they_are_shown_or_it_is_free() {
    let screen = Screen::new();
    screen.alight.connectivity().set_cost(NetworkCost::DataSaver);
    _ = [1, 2].map(|picture| screen.served(picture).preload());
    screen.settle();
    assert!(screen.fetched().is_empty());
    assert_eq!((shown(&screen.bind(screen.served(2))), screen.fetched()), (Some(2), vec![2]));
    screen.alight.connectivity().set_cost(NetworkCost::Metered);
    screen.settle();
    assert_eq!(screen.fetched(), [2, 1]);
}

#[test]
fn with_only_the_cache_allowed_stale_pictures_show_and_the_rest_follow_on_a_free_network() {
    let screen = Screen::with(Alight::builder().metered_policy(DownloadPolicy::CacheOnly));
    screen.finish(screen.scripted(1, version(1, 0))).unwrap();
    let interrupted = screen.bind(screen.held(2));
    screen.alight.connectivity().set_cost(NetworkCost::Metered);
    assert_eq!((screen.heard(&interrupted), screen.fetcher.running().len()), (vec!["failed"], 0));
    assert!(
        screen.finish(screen.held(1)).is_ok()
            && screen.finish(screen.manager().load(png(1, 4, 4))).is_ok()
    );
    assert_eq!(screen.finish(screen.served(3)).unwrap_err().kind(), ErrorKind::NotCached);
    screen.release(2);
    screen.alight.connectivity().set_cost(NetworkCost::Unmetered);
    screen.settle();
    assert_eq!((shown(&interrupted), screen.fetched()), (Some(2), vec![1, 2, 2]));
}
