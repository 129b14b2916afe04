use std::convert::identity;
use std::sync::Arc;
use std::time::Duration;

use alight::Origin;
use alight::testing::ManualClock;
use alight_test_server::{Exchange, Server};

use crate::loopback::{apps, load, number, png, small};

fn version(number: u8, control: &'static str) -> impl Fn(&mut Exchange) + Send + Sync {
    move |x| x.serve(&format!("\"{number}\""), &[("Cache-Control", control)], &png(number))
}

#[test]
fn a_stale_entry_costs_a_304_and_a_change_reaches_every_size() {
    for app in apps() {
        let server = Server::start(version(1, "no-cache"));
        let url = server.url("/");
        app.once(&url, small).unwrap();
        assert_eq!(app.once(&url, small).unwrap().origin(), Origin::ResourceCache);
        assert_eq!(app.once(&url, identity).unwrap().origin(), Origin::DataCache);
        assert_eq!((server.requests().len(), server.bytes_sent()), (3, png(1).len()));
        server.set_route(version(2, "max-age=3600"));
        assert_eq!([number(app.once(&url, identity)), number(app.once(&url, small))], [2, 2]);
        assert_eq!(server.requests().len(), 4);
    }
}

#[test]
fn a_304_renews_the_lifetime_on_disk() {
    for app in apps() {
        let (server, clock) =
            (Server::start(version(1, "max-age=100")), Arc::new(ManualClock::new()));
        let requests = [0, 99, 1, 99, 1].map(|seconds| {
            clock.advance(Duration::from_secs(seconds));
            let alight = app.builder().clock(clock.clone()).build().unwrap();
            load(&alight, &server.url("/")).and(alight.flush().wait()).unwrap();
            server.requests().len()
        });
        assert_eq!((requests, server.bytes_sent()), ([1, 1, 2, 2, 3], png(1).len()));
    }
}

#[test]
fn a_stale_entry_is_shown_while_the_server_is_failing_or_gone() {
    for app in apps() {
        let server = Server::start(version(1, "max-age=0"));
        let url = server.url("/");
        app.once(&url, identity).unwrap();
        server.set_route(|x| x.reply(503, &[], b""));
        assert_eq!(number(app.once(&url, identity)), 1);
        drop(server);
        assert_eq!(number(app.once(&url, small)), 1);
    }
}

#[cfg(feature = "tls")]
#[test]
fn a_stale_entry_is_shown_when_a_stranger_answers_for_the_server() {
    let identity = alight_test_server::Identity::new("127.0.0.1");
    for app in apps() {
        let (server, stranger) = (
            Server::start(version(1, "no-cache")),
            Server::start_tls(&identity, |x| x.ok(&png(2))),
        );
        app.once(&server.url("/"), |request| request.cache_key("a")).unwrap();
        assert_eq!(number(app.once(&stranger.url("/"), |request| request.cache_key("a"))), 1);
    }
}

#[test]
fn a_picture_that_the_server_withdrew_is_not_shown_offline() {
    for app in apps() {
        let server = Server::start(version(1, "no-cache"));
        let url = server.url("/");
        app.once(&url, small).unwrap();
        server.set_route(|x| x.reply(404, &[], b""));
        assert_eq!(app.once(&url, small).unwrap_err().status(), Some(404));
        drop(server);
        assert!(app.once(&url, small).is_err());
    }
}

#[test]
fn no_store_reaches_neither_memory_nor_disk() {
    for app in apps() {
        let (alight, server) = (app.start(), Server::start(version(1, "no-store")));
        let held = load(&alight, &server.url("/"));
        server.set_route(version(2, "no-store"));
        assert_eq!([number(load(&alight, &server.url("/"))), number(held)], [2, 1]);
        alight.flush().wait().unwrap();
        assert!(app.files().is_empty());
    }
}

#[test]
fn no_store_ends_a_stored_picture_only_when_it_comes_with_a_picture() {
    for (body, survives) in
        [(b"<html>Sign in</html>".to_vec(), true), (png(1), false), (png(2), false)]
    {
        for app in apps() {
            let (server, body) = (Server::start(version(1, "no-cache")), body.clone());
            let url = server.url("/");
            app.once(&url, small).unwrap();
            server.set_route(move |x| x.reply(200, &[("Cache-Control", "no-store")], &body));
            assert_eq!(app.once(&url, small).is_err(), survives);
            drop(server);
            assert_eq!(app.once(&url, small).is_ok(), survives);
        }
    }
}

#[test]
fn a_cache_key_outlives_the_signature_also_when_revalidating() {
    for app in apps() {
        let server = Server::start(version(1, "no-cache"));
        for path in ["/a?sig=1", "/a?sig=2"] {
            assert_eq!(
                number(app.once(&server.url(path), |request| request.cache_key("avatar"))),
                1
            );
        }
        assert_eq!((&*server.requests()[1].path, server.bytes_sent()), ("/a?sig=2", png(1).len()));
    }
}
