use alight::{Alight, Host, Image, Pending, Slot};
use alight_test_server::{Exchange, PATIENCE, Server, eventually};

use crate::loopback::{apps, load, number, png};

const SENT: usize = 6_000;

fn send_a_part(x: &mut Exchange) {
    x.serve_head("\"1\"", &[], &png(1));
    x.send(&png(1)[..SENT]);
}

fn stalling() -> Server {
    Server::start(|x| {
        send_a_part(x);
        x.stall();
    })
}

/// A load whose host was stopped after its first bytes, and whose connection has closed.
fn paused(alight: &Alight, server: &Server, path: &str) -> (Host, Pending<Image>) {
    let (host, fetched, hang_ups) =
        (Host::new(), alight.statistics().bytes_fetched, server.hang_ups());
    let pending = alight.with(&host).load(server.url(path)).submit();
    eventually(|| alight.statistics().bytes_fetched == fetched + SENT as u64);
    host.stop();
    server.wait_for_hang_ups(hang_ups + 1);
    eventually(|| alight.statistics().downloads == 0);
    (host, pending)
}

#[test]
fn stop_closes_the_connection_and_start_asks_only_for_the_rest() {
    for app in apps() {
        let (alight, server) = (app.start(), stalling());
        let (host, pending) = paused(&alight, &server, "/");
        assert_eq!(alight.statistics().partial_download_bytes, SENT);
        server.set_route(|x| x.serve("\"1\"", &[], &png(1)));
        host.start();
        assert_eq!(number(pending.wait_timeout(PATIENCE)), 1);
        assert_eq!(
            (server.bytes_sent(), alight.statistics().partial_download_bytes),
            (png(1).len(), 0)
        );
    }
}

#[test]
fn a_picture_that_changed_during_the_pause_is_fetched_whole() {
    for app in apps() {
        let (alight, server) = (app.start(), stalling());
        let (host, pending) = paused(&alight, &server, "/");
        server.set_route(|x| x.serve("\"2\"", &[], &png(2)));
        host.start();
        assert_eq!(number(pending.wait_timeout(PATIENCE)), 2);
    }
}

#[test]
fn kept_bytes_have_a_budget_from_which_the_oldest_go() {
    for app in apps() {
        let alight = app.builder().partial_download_bytes(2 * SENT + 100).build().unwrap();
        let server = stalling();
        let paths = ["/a", "/b", "/c"];
        drop(paths.map(|path| paused(&alight, &server, path)));
        assert_eq!(alight.statistics().partial_download_bytes, 2 * SENT);
        server.set_route(|x| x.serve("\"1\"", &[], &png(1)));
        assert_eq!(paths.map(|path| number(load(&alight, &server.url(path)))), [1; 3]);
        let starts: Vec<_> =
            server.requests()[3..].iter().map(|request| request.range_start()).collect();
        assert_eq!(starts, [None, Some(SENT), Some(SENT)]);
    }
}

#[test]
fn a_broken_download_goes_on_when_the_network_is_back() {
    for app in apps() {
        let (alight, server, slot) = (app.start(), Server::start(send_a_part), Slot::new());
        alight.application().load(server.url("/")).into_target(&slot);
        eventually(|| alight.statistics().failures == 1);
        server.set_route(|x| x.serve("\"1\"", &[], &png(1)));
        alight.connectivity().reconnect();
        eventually(|| slot.image().is_some());
        assert_eq!((number(Ok(slot.image().unwrap())), server.bytes_sent()), (1, png(1).len()));
    }
}

#[test]
fn dropping_the_loader_closes_its_connections() {
    for app in apps() {
        let (alight, server) = (app.start(), stalling());
        let pending = alight.application().load(server.url("/")).submit();
        server.wait_for_requests(1);
        drop(alight);
        server.wait_for_hang_ups(1);
        assert_eq!(
            pending.wait_timeout(PATIENCE).unwrap_err().kind(),
            alight::ErrorKind::Cancelled
        );
    }
}
