//! Large background downloads rest while the screen loads.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::task::Poll;
use std::time::Duration;

use alight::{Alight, Body, Error, FetchRequest, Fetched, Fetcher, Request, Source, async_trait};

use crate::support::pictures::png;
use crate::support::screen::Screen;

const MEBIBYTES: usize = 12;

/// Sends a picture and then zeros, as fast as it is polled, and counts the mebibytes.
#[derive(Default)]
struct Torrent(AtomicUsize);

#[async_trait]
impl Fetcher for Torrent {
    fn handles(&self, source: &Source) -> bool {
        source.has_scheme("torrent")
    }

    async fn fetch(&self, _: &FetchRequest, body: &mut Body) -> Result<Fetched, Error> {
        body.append(&png(1, 40, 30))?;
        for _ in 0..MEBIBYTES {
            body.append(&vec![0; 1 << 20])?;
            self.0.fetch_add(1, Ordering::Relaxed);
            let mut turn = Poll::Pending;
            std::future::poll_fn(|context| {
                context.waker().wake_by_ref();
                std::mem::replace(&mut turn, Poll::Ready(()))
            })
            .await;
        }
        Ok(Fetched::Complete)
    }
}

/// A screen, the large picture's request, and the mebibytes of it that come within a span.
fn set_up() -> (Screen, Request, impl Fn(&Screen, u64) -> usize) {
    let torrent = Arc::new(Torrent::default());
    let fetcher = torrent.clone();
    let screen = Screen::with(Alight::builder().register(|all| _ = all.prepend_fetcher(fetcher)));
    let request = screen.manager().load("torrent:large");
    (screen, request, move |screen: &Screen, milliseconds| {
        screen.advance(Duration::from_millis(milliseconds));
        torrent.0.load(Ordering::Relaxed)
    })
}

#[test]
fn a_large_preload_is_rationed_only_while_the_screen_loads() {
    let (idle, request, received) = set_up();
    request.preload();
    assert_eq!(received(&idle, 0), MEBIBYTES);

    let (screen, request, received) = set_up();
    let _row = screen.bind(screen.served(2));
    request.preload();
    // Two are free, and each further one is followed by a 48th of a second.
    assert_eq!([0, 100, 150].map(|span| received(&screen, span)), [3, 7, MEBIBYTES]);
}

#[test]
fn a_request_for_the_screen_that_joins_ends_the_rationing() {
    let (screen, request, received) = set_up();
    let _row = screen.bind(screen.served(2));
    request.clone().preload();
    assert_eq!(received(&screen, 0), 3);
    let _joined = screen.bind(request);
    assert_eq!(received(&screen, 21), MEBIBYTES);
}
