//! Freshness at each hop of a redirect.

use std::time::Duration;

use alight_core::{FetchRequest, Fetched};
use alight_test_server::Server;

use super::client::{clients, take_paths};

type Headers = &'static [(&'static str, &'static str)];

const CONTROL: &str = "Cache-Control";

fn redirecting(status: u16, redirect: Headers, target: Headers) -> Server {
    Server::start(move |x| match &*x.path {
        "/" => x.reply(status, &[redirect, &[("Location", "/s3cret")]].concat(), b""),
        _ if x.header("if-none-match").is_some() => x.head(304, &[]),
        _ => x.reply(200, target, b"picture"),
    })
}

#[test]
fn only_a_permanent_redirect_is_reused_without_saying_so() {
    let cases: [(_, Headers, _); 9] = [
        (301, &[], None),
        (308, &[], None),
        (302, &[], Some(0)),
        (303, &[], Some(0)),
        (307, &[(CONTROL, "private")], Some(0)),
        (302, &[(CONTROL, "max-age=60")], Some(60)),
        (301, &[(CONTROL, "no-store")], Some(0)),
        (301, &[("Vary", "User-Agent")], Some(0)),
        (301, &[("Vary", "*")], Some(0)),
    ];
    for (status, headers, seconds) in cases {
        let server = redirecting(status, headers, &[]);
        for client in clients() {
            let lifetime = client.freshness(&server.url("/")).lifetime;
            assert_eq!(lifetime, seconds.map(Duration::from_secs), "{status} {headers:?}");
        }
    }
}

#[test]
fn a_fresh_target_is_not_asked_for_again_until_the_redirect_leads_elsewhere() {
    for target in [&[(CONTROL, "max-age=3600")][..], &[]] {
        for client in clients() {
            let server = redirecting(302, &[], target);
            let cached = client.freshness(&server.url("/"));
            assert!(!cached.validator.as_ref().unwrap().contains("s3cret"));
            let check = || client.check(FetchRequest::new(server.url("/")), &cached);
            let Fetched::Unchanged(news) = check() else { panic!("changed") };
            assert_eq!(news.lifetime, Some(Duration::ZERO));
            assert_eq!(take_paths(&server), ["/", "/s3cret", "/"]);
            server.set_route(|x| match &*x.path {
                "/" => x.reply(302, &[("Location", "/new")], b""),
                _ => x.ok(b"new"),
            });
            assert_eq!(check(), Fetched::Complete);
        }
    }
}

#[test]
fn a_stale_target_is_revalidated_and_a_bare_304_keeps_its_own_lifetime() {
    for client in clients() {
        let server = redirecting(
            302,
            &[(CONTROL, "max-age=60")],
            &[(CONTROL, "no-cache"), ("ETag", "\"1\"")],
        );
        let cached = client.freshness(&server.url("/"));
        let checked = client.check(FetchRequest::new(server.url("/")), &cached);
        assert_eq!(checked, Fetched::Unchanged(cached));
        assert_eq!(server.requests()[3].header("if-none-match"), Some("\"1\""));
    }
}

#[test]
fn the_callers_own_directives_reach_past_a_fresh_target() {
    let server = redirecting(302, &[], &[(CONTROL, "max-age=3600"), ("ETag", "\"1\"")]);
    for client in clients() {
        let cached = client.freshness(&server.url("/"));
        for (header, requests) in [
            ((CONTROL, "no-cache"), 2),
            ((CONTROL, "Max-Age=0"), 2),
            (("Pragma", "no-cache"), 2),
            ((CONTROL, "max-age=600"), 1),
        ] {
            server.take_requests();
            client.check(FetchRequest::new(server.url("/")).with_header(header), &cached);
            assert_eq!(server.requests().len(), requests, "{header:?}");
        }
        let request = FetchRequest::new(server.url("/")).with_header((CONTROL, "no-store"));
        assert!(client.send(request).unwrap().info().freshness.no_store);
    }
}

#[test]
fn a_plain_validator_still_works_behind_a_redirect() {
    for client in clients() {
        let server = redirecting(301, &[], &[(CONTROL, "no-cache"), ("ETag", "\"1\"")]);
        let cached = client.freshness(&server.url("/"));
        assert_eq!(&cached.validator.as_ref().unwrap()[32..], " etag \"1\"");
        let checked = client.check(FetchRequest::new(server.url("/")), &cached);
        assert!(matches!(checked, Fetched::Unchanged(_)));
    }
}
