use std::convert::identity;

use alight_test_server::{PATIENCE, Server, eventually};

use crate::loopback::{apps, load, number, png, small};

#[test]
fn every_size_in_every_tier_goes_and_other_sources_stay() {
    for app in apps() {
        let (alight, server) = (app.start(), Server::start(|x| x.ok(&png(1))));
        let (url, other) = (server.url("/a"), server.url("/b"));
        let _in_use = load(&alight, &url).and(load(&alight, &other)).and(load(&alight, &url));
        small(alight.application().load(&url)).wait().unwrap();
        alight.application().load(&url).signature("v2").wait().unwrap();
        server.set_route(|x| x.ok(&png(2)));
        alight.invalidate(&url).wait().unwrap();
        assert!(app.once(&url, |request| small(request).only_from_cache(true)).is_err());
        assert_eq!(number(app.once(&url, |request| request.signature("v2"))), 2);
        assert_eq!(
            [number(load(&alight, &url)), number(small(alight.application().load(&url)).wait())],
            [2, 2]
        );
        assert_eq!(number(app.once(&other, identity)), 1);
    }
}

#[test]
fn a_load_right_after_it_never_gets_the_old_picture() {
    for app in apps() {
        let (alight, server) = (app.start(), Server::start(|x| x.ok(&png(x.index as u8))));
        for round in 0..30 {
            assert_eq!(
                number(alight.application().load(server.url("/")).cache_key("a").wait()),
                round
            );
            alight.invalidate_cache_key("a");
        }
    }
}

#[test]
fn a_running_download_begins_again_without_its_bytes() {
    for app in apps() {
        let server = Server::start(|x| match x.index {
            0 => {
                x.serve_head("\"same\"", &[], &png(1));
                x.send(&png(1)[..5_000]);
                x.stall();
            }
            _ => x.serve("\"same\"", &[], &png(2)),
        });
        let alight = app.start();
        let pending = alight.application().load(server.url("/")).submit();
        eventually(|| alight.statistics().bytes_fetched == 5_000);
        alight.invalidate(server.url("/"));
        assert_eq!(number(pending.wait_timeout(PATIENCE)), 2);
    }
}
