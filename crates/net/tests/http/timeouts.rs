use std::time::Duration;

use alight_core::{ErrorKind, FetchRequest};
use alight_net::HttpOptions;
use alight_test_server::{PATIENCE, Server};

use super::client::{TRANSPORTS, clients, clients_with};

#[test]
fn silence_before_or_within_the_body_times_out() {
    let server = Server::start(|x| {
        if x.path == "/body" {
            x.head(200, &[]);
            x.send(b"start");
        }
        x.stall();
    });
    for client in clients_with(|options| options.read_timeout = Duration::from_millis(100)) {
        for path in ["/head", "/body"] {
            let error = client.error(&server.url(path));
            assert_eq!(error.message(), "timed out: the server sent nothing for 100ms");
            assert_eq!((error.kind(), error.is_temporary()), (ErrorKind::Timeout, true));
        }
    }
}

#[test]
fn a_timeout_of_zero_is_refused() {
    let mut options = HttpOptions::default();
    options.read_timeout = Duration::ZERO;
    for (_, make) in TRANSPORTS {
        assert_eq!(make(&options).err().unwrap().message(), "read_timeout must be more than zero");
    }
}

#[test]
fn a_requests_own_timeout_may_be_shorter() {
    let server = Server::start(|x| x.stall());
    let after = |millis| {
        FetchRequest::new(server.url("/")).with_timeout(Some(Duration::from_millis(millis)))
    };
    for client in clients() {
        let error = client.send(after(80)).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Timeout && error.message().ends_with(" 80ms"),
            "{error}"
        );
        assert_eq!(client.send(after(0)).unwrap_err().message(), "timeout must be more than zero");
    }
}

#[test]
fn a_requests_own_timeout_may_be_longer() {
    let server = Server::start(|x| {
        x.head(200, &[("Content-Length", "4")]);
        std::thread::sleep(Duration::from_millis(100));
        x.send(b"late");
    });
    for client in clients_with(|options| {
        options.connect_timeout = Duration::from_nanos(1);
        options.read_timeout = Duration::from_nanos(1);
    }) {
        for timeout in [PATIENCE, Duration::MAX] {
            let request = FetchRequest::new(server.url("/")).with_timeout(Some(timeout));
            assert_eq!(client.send(request).unwrap().bytes(), b"late");
        }
    }
}
