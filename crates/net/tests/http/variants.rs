//! Responses with `Vary`.

use std::time::Duration;

use alight_core::{FetchRequest, Fetched};
use alight_test_server::Server;

use super::client::clients;

#[test]
fn a_response_is_reused_only_for_the_header_values_that_it_was_made_for() {
    for name in ["User-Agent", "Referer", "Accept", "Accept-Language", "Authorization"] {
        let server = Server::start(move |x| {
            let date = ("Last-Modified", "Mon, 01 Jan 2001 12:00:00 GMT");
            let vary = format!("Accept-Encoding, {name}");
            x.reply(200, &[("Cache-Control", "max-age=3600"), ("Vary", &vary), date], b"a");
        });
        let with = |value| FetchRequest::new(server.url("/")).with_header((name, value));
        for client in clients() {
            let cached = client.send(with("s3cret")).unwrap().info().freshness.clone();
            assert_eq!(cached.lifetime, Some(Duration::ZERO), "the fetcher must see each request");
            assert!(!cached.validator.as_ref().unwrap().contains("s3cret"));
            assert!(matches!(client.check(with("s3cret"), &cached), Fetched::Unchanged(_)));
            assert_eq!(server.take_requests().len(), 1);
            client.check(with("s3cret").with_cache_lifetime(Some(Duration::ZERO)), &cached);
            assert_eq!(server.take_requests().len(), 1, "the request's own lifetime counts");
            for other in [with("other"), FetchRequest::new(server.url("/"))] {
                assert_eq!(client.check(other, &cached), Fetched::Complete);
                assert_eq!(server.take_requests()[0].header("if-modified-since"), None);
            }
        }
    }
}

#[test]
fn an_etag_can_show_that_another_variant_is_the_same() {
    let server = Server::start(|x| x.serve("\"1\"", &[("Vary", "Referer")], b"a"));
    let from = |page| FetchRequest::new(server.url("/")).with_header(("Referer", page));
    for client in clients() {
        let cached = client.send(from("one")).unwrap().info().freshness.clone();
        let Fetched::Unchanged(news) = client.check(from("two"), &cached) else {
            panic!("changed")
        };
        assert!(matches!(client.check(from("two"), &news), Fetched::Unchanged(_)));
        assert_eq!(server.take_requests().len(), 2);
    }
}
