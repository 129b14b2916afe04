use std::time::Duration;

use alight_core::{Body, FetchRequest, Fetcher};
use alight_test_server::{Gate, Server};

use super::client::{Client, clients, clients_with, noise};

/// Fetches `/`, and changes the network once the server has the request. Then it opens `changed`.
fn across_a_change(client: &Client, server: &Server, changed: &Gate) -> Body {
    std::thread::scope(|scope| {
        let load = scope.spawn(|| client.send(FetchRequest::new(server.url("/"))));
        server.wait_for_requests(1);
        client.0.on_network_change();
        changed.open();
        load.join().unwrap().unwrap()
    })
}

#[test]
fn a_healthy_exchange_is_left_alone_but_no_old_connection_is_used_again() {
    for client in clients() {
        let changed = Gate::new();
        let gate = changed.clone();
        let server = Server::start(move |x| {
            x.hold(&gate);
            x.ok(b"picture");
        });
        across_a_change(&client, &server, &changed);
        client.bytes(&server.url("/"));
        client.0.on_network_change();
        client.bytes(&server.url("/"));
        assert_eq!(server.requests().iter().map(|x| x.connection).collect::<Vec<_>>(), [0, 1, 2]);
    }
}

#[test]
fn an_exchange_that_goes_silent_or_breaks_on_the_old_network_goes_on_over_the_new() {
    let case = |client: Client, sends_start: bool, breaks: bool| {
        let changed = Gate::new();
        let gate = changed.clone();
        let server = Server::start(move |x| {
            let picture = noise(1, 9_000);
            if x.connection > 0 {
                return x.serve("\"1\"", &[], &picture);
            }
            if sends_start {
                x.serve_head("\"1\"", &[], &picture);
                x.send(&picture[..4_000]);
            }
            if breaks { _ = x.hold(&gate) } else { x.stall() }
        });
        assert!(across_a_change(&client, &server, &changed).bytes() == noise(1, 9_000));
        assert_eq!(server.requests()[1].range_start(), sends_start.then_some(4_000));
    };
    std::thread::scope(|scope| {
        for (sends_start, breaks) in [(false, false), (true, false), (false, true), (true, true)] {
            for client in clients_with(|options| options.read_timeout = Duration::MAX) {
                scope.spawn(move || case(client, sends_start, breaks));
            }
        }
    });
}
