use alight_core::{ErrorKind, FetchRequest};
use alight_test_server::Server;

use super::client::{clients, clients_with, whole_text};

#[test]
fn the_callers_headers_are_sent_and_replace_the_defaults() {
    for client in clients_with(|options| options.user_agent = "Galerie für Fotos/1".into()) {
        let server = Server::start(|x| x.ok(b"a"));
        client.bytes(&server.url("/"));
        let headers =
            [("user-agent", "Mine/2"), ("Host", "cdn.example"), ("X-Tag", "1"), ("X-Tag", "2")];
        let request =
            headers.into_iter().fold(FetchRequest::new(server.url("/")), FetchRequest::with_header);
        client.send(request).unwrap();
        let values = |index: usize, name: &str| -> Vec<String> {
            let all = server.requests().remove(index).headers.into_iter();
            all.filter(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, value)| value).collect()
        };
        assert_eq!(values(0, "user-agent"), ["Galerie für Fotos/1"]);
        assert_eq!(values(0, "accept"), ["image/*,*/*;q=0.8"]);
        assert_eq!(values(1, "user-agent"), ["Mine/2"]);
        assert_eq!(values(1, "host"), ["cdn.example"]);
        assert_eq!(values(1, "x-tag"), ["1", "2"]);
    }
}

#[test]
fn an_empty_user_agent_sends_none() {
    let server =
        Server::start(|x| x.ok(x.header("user-agent").unwrap_or("none").to_owned().as_bytes()));
    for client in clients_with(|options| options.user_agent.clear()) {
        assert_eq!(client.bytes(&server.url("/")), b"none");
    }
}

#[test]
fn a_header_cannot_inject_another_or_change_the_framing() {
    let server = Server::start(|x| x.ok(b"a"));
    for client in clients() {
        for header in [
            ("X-Key", "s3cret\r\nX-Admin: 1"),
            ("X-Key", "s3cret\n"),
            ("X-Key", "s3cret\0"),
            ("X-Key: s3cret\r\nX-Admin", "1"),
            ("", "s3cret"),
            ("content-length", "5"),
            ("Range", "bytes=0-9"),
        ] {
            let error =
                client.send(FetchRequest::new(server.url("/")).with_header(header)).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::InvalidInput, "{header:?}");
            assert!(!whole_text(&error).contains("s3cret"));
        }
    }
    assert_eq!(server.connections(), 0);
}
