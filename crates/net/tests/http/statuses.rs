use std::time::Duration;

use alight_core::ErrorKind;
use alight_test_server::Server;

use super::client::clients;

#[test]
fn a_status_is_named_without_waiting_for_its_body() {
    let server = Server::start(|x| {
        x.head(x.path[1..].parse().unwrap(), &[("Content-Length", "100")]);
        x.stall();
    });
    for client in clients() {
        for (status, words, temporary) in [
            (304, "304 Not Modified", false),
            (404, "404 Not Found", false),
            (429, "429 Too Many Requests", true),
            (503, "503 Service Unavailable", true),
            (599, "599", true),
        ] {
            let error = client.error(&server.url(&format!("/{status}")));
            assert_eq!(error.message(), format!("the server answered {words}"));
            assert_eq!((error.kind(), error.status()), (ErrorKind::Status, Some(status)));
            assert_eq!(error.is_temporary(), temporary);
        }
    }
}

#[test]
fn retry_after_is_read_as_seconds_or_a_date() {
    for (value, seconds) in
        [("120", Some(120)), ("Mon, 01 Jan 2001 12:00:30 GMT", Some(30)), ("soon", None)]
    {
        let headers = [("Date", "Mon, 01 Jan 2001 12:00:00 GMT"), ("Retry-After", value)];
        let server = Server::start(move |x| x.reply(429, &headers, b""));
        for client in clients() {
            assert_eq!(
                client.error(&server.url("/")).retry_after(),
                seconds.map(Duration::from_secs)
            );
        }
    }
}

#[test]
fn no_content_is_an_empty_body() {
    let server = Server::start(|x| {
        x.head(204, &[]);
        x.stall();
    });
    assert!(clients().all(|client| client.bytes(&server.url("/")).is_empty()));
}
