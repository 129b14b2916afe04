use std::net::TcpListener;
use std::time::Duration;

use alight_core::ErrorKind;
use alight_test_server::{Gate, Server};

use super::client::{clients, clients_with, whole_text};

#[test]
fn connections_are_reused() {
    for client in clients() {
        let server = Server::start(|x| match &*x.path {
            "/moved" => x.reply(302, &[("Location", "/")], b""),
            _ => x.ok(b"picture"),
        });
        for _ in 0..20 {
            assert_eq!(client.bytes(&server.url("/moved")), b"picture");
        }
        // reqwest may open another while the last is on its way back to the pool.
        assert!(server.connections() <= 4, "{} connections", server.connections());
    }
}

#[test]
fn the_page_of_a_redirect_or_an_error_costs_no_connection() {
    for client in clients() {
        let server = Server::start(|x| match &*x.path {
            "/moved" => x.reply(302, &[("Location", "/")], &[b' '; 40_000]),
            _ => x.reply(404, &[], &[b' '; 40_000]),
        });
        for _ in 0..20 {
            assert_eq!(client.error(&server.url("/moved")).status(), Some(404));
        }
        assert!(server.connections() <= 8, "{} connections", server.connections());
    }
}

#[test]
fn a_page_that_is_large_or_never_comes_is_not_waited_for() {
    for framing in
        [("Content-Length", "9"), ("Content-Length", "9999999"), ("Transfer-Encoding", "chunked")]
    {
        for client in clients_with(|options| options.read_timeout = Duration::MAX) {
            let server = Server::start(move |x| {
                x.head(404, &[framing]);
                x.stall();
            });
            assert_eq!(client.error(&server.url("/")).status(), Some(404));
            server.wait_for_hang_ups(1);
        }
    }
}

#[test]
fn a_kept_connection_that_the_server_drops_costs_no_failure() {
    for client in clients() {
        let server = Server::start(|x| if x.index == 1 { x.reset() } else { x.ok(b"picture") });
        assert_eq!([(); 2].map(|()| client.bytes(&server.url("/"))), [b"picture"; 2]);
    }
}

/// reqwest may hand a request the connection that another has just finished with.
#[cfg(feature = "reqwest")]
#[test]
fn a_break_is_tried_again_if_another_request_was_answered_meanwhile() {
    let (client, answered) = (clients().next().unwrap(), Gate::new());
    let gate = answered.clone();
    let server = Server::start(move |x| match x.index == 0 && x.hold(&gate) {
        true => x.reset(),
        false => x.ok(b"picture"),
    });
    std::thread::scope(|scope| {
        let first = scope.spawn(|| client.bytes(&server.url("/")));
        server.wait_for_requests(1);
        client.bytes(&server.url("/"));
        answered.open();
        assert_eq!(first.join().unwrap(), b"picture");
    });
}

#[test]
fn a_server_that_drops_a_new_connection_is_asked_only_once() {
    for client in clients() {
        let server = Server::start(|x| x.reset());
        assert!(client.error(&server.url("/")).is_temporary());
        assert_eq!(server.requests().len(), 1);
    }
}

#[test]
fn dropping_the_fetch_closes_the_connection_of_a_silent_server() {
    for sends_head in [false, true] {
        for client in clients_with(|options| options.read_timeout = Duration::MAX) {
            let reached = Gate::new();
            let gate = reached.clone();
            let server = Server::start(move |x| {
                if x.path == "/next" {
                    return x.ok(b"next");
                }
                if sends_head {
                    x.head(200, &[]);
                    x.send(b"start");
                }
                gate.open();
                x.stall();
            });
            assert_eq!(client.bytes(&server.url("/next")), b"next");
            client.abandon(&server.url("/"), &reached);
            server.wait_for_hang_ups(1);
            assert_eq!(client.bytes(&server.url("/next")), b"next");
            assert_eq!(server.requests().len(), 3);
        }
    }
}

#[test]
fn a_dead_server_is_a_temporary_error_that_gives_away_no_secret() {
    let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    for client in clients() {
        let error = client.error(&format!("http://me:s3cret@{address}/s3cret?token=s3cret"));
        assert_eq!((error.kind(), error.is_temporary()), (ErrorKind::Network, true));
        assert!(error.message().starts_with("cannot connect: "), "{error}");
        assert!(!whole_text(&error).contains("s3cret"));
    }
}

#[cfg(feature = "reqwest")]
#[test]
fn a_transport_works_and_is_dropped_inside_another_runtime() {
    use alight_core::{Body, FetchRequest, Fetcher};
    let server = Server::start(|x| x.ok(b"picture"));
    tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
        for client in clients() {
            let mut body = Body::default();
            client.0.fetch(&FetchRequest::new(server.url("/")), &mut body).await.unwrap();
            assert_eq!(body.bytes(), b"picture");
        }
    });
}

#[cfg(not(feature = "tls"))]
#[test]
fn https_without_tls_names_the_feature() {
    let server = Server::start(|x| x.ok(b""));
    for client in clients() {
        let error = client.error(&format!("https://{}/", server.address()));
        assert_eq!(error.message(), "https needs the `tls` feature");
    }
}
