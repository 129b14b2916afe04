use std::time::Duration;

use alight_core::{FetchRequest, Fetched, Freshness};
use alight_test_server::Server;

use super::client::{Client, clients};

const NOON: &str = "Mon, 01 Jan 2001 12:00:00 GMT";
const CONTROL: &str = "Cache-Control";

fn check(client: &Client, url: &str, cached: &Freshness) -> Fetched {
    client.check(FetchRequest::new(url), cached)
}

#[test]
fn the_lifetime_is_what_the_server_says() {
    let cases: [(&[_], _); 26] = [
        (&[], None),
        (&[(CONTROL, "public, s-maxage=5, must-revalidate"), ("Last-Modified", NOON)], Some(0)),
        (&[(CONTROL, "must-revalidate, max-age=9")], Some(9)),
        (&[(CONTROL, "private"), ("Pragma", "no-cache")], Some(0)),
        (&[(CONTROL, "private")], Some(86_400)),
        (&[(CONTROL, "public, immutable")], None),
        (&[("Last-Modified", NOON), ("Vary", "Accept, Origin, accept-encoding")], None),
        (&[(CONTROL, "private, Max-Age=60")], Some(60)),
        (&[(CONTROL, "public"), (CONTROL, "max-age=\"60\""), ("Age", "45")], Some(15)),
        (&[(CONTROL, "max-age=60"), ("Age", "99")], Some(0)),
        (&[(CONTROL, "max-age=60"), ("Date", NOON), ("Expires", "0")], Some(60)),
        (&[(CONTROL, "max-age=60"), ("Pragma", "no-cache")], Some(60)),
        (&[(CONTROL, "max-age=60, no-cache=\"Set-Cookie\"")], Some(60)),
        (&[(CONTROL, "max-age=60, no-cache")], Some(0)),
        (&[(CONTROL, "max-age=60"), ("Vary", "*")], Some(0)),
        (&[(CONTROL, "max-age=-1")], Some(0)),
        (&[(CONTROL, "private; max-age=5")], Some(5)),
        (&[(CONTROL, "public max-age = 5")], Some(5)),
        (&[(CONTROL, "private no-cache")], Some(0)),
        (&[(CONTROL, "max-age:0")], Some(0)),
        (&[(CONTROL, "s-max-age=5")], Some(86_400)),
        (&[(CONTROL, "max-age=99999999999999999999999")], Some(u32::MAX.into())),
        (&[("Date", NOON), ("Expires", "Mon, 01 Jan 2001 13:00:00 GMT")], Some(3600)),
        (&[("Expires", NOON)], Some(0)),
        (&[("Expires", "-1")], Some(0)),
        (&[("Pragma", "no-cache")], Some(0)),
    ];
    let server =
        Server::start(move |x| x.reply(200, cases[x.path[1..].parse::<usize>().unwrap()].0, b"a"));
    for client in clients() {
        for (index, (headers, seconds)) in cases.iter().enumerate() {
            let found = client.freshness(&server.url(&format!("/{index}")));
            assert_eq!(found.lifetime, seconds.map(Duration::from_secs), "{headers:?}");
            assert!(!found.no_store);
        }
    }
}

#[test]
fn no_store_is_passed_on() {
    for control in ["max-age=60, NO-STORE", "no-cache; no-store", "no-store no-cache"] {
        let server = Server::start(move |x| x.reply(200, &[(CONTROL, control)], b"a"));
        assert!(clients().all(|client| client.freshness(&server.url("/")).no_store), "{control}");
    }
}

#[test]
fn an_etag_is_revalidated_and_holds_no_url() {
    for client in clients() {
        let server = Server::start(|x| x.serve("W/\"1\"", &[(CONTROL, "max-age=7")], b"a"));
        let cached = client.freshness(&server.url("/s3cret?sig=s3cret"));
        assert!(!cached.validator.as_ref().unwrap().contains("s3cret"));
        let url = server.url("/s3cret?sig=renewed");
        let Fetched::Unchanged(news) = check(&client, &url, &cached) else { panic!("changed") };
        assert_eq!(news.lifetime, Some(Duration::from_secs(7)));
        server.set_route(|x| x.serve("\"2\"", &[], b"b"));
        assert_eq!(check(&client, &url, &cached), Fetched::Complete);
    }
}

#[test]
fn a_date_is_revalidated_and_a_bare_304_keeps_the_lifetime() {
    let server = Server::start(|x| match x.header("if-modified-since") {
        Some(NOON) => x.head(304, &[("Content-Length", "1")]),
        _ => x.reply(200, &[("Last-Modified", NOON), (CONTROL, "no-cache")], b"a"),
    });
    for client in clients() {
        let cached = client.freshness(&server.url("/"));
        assert_eq!(
            check(&client, &server.url("/"), &cached),
            Fetched::Unchanged(Freshness::default())
        );
    }
}

#[test]
fn a_304_about_another_version_is_not_believed() {
    for client in clients() {
        let server = Server::start(|x| x.serve("\"1\"", &[], b"a"));
        let cached = client.freshness(&server.url("/"));
        server.set_route(|x| match x.header("if-none-match") {
            Some(_) => x.head(304, &[("ETag", "\"2\"")]),
            None => x.ok(b"b"),
        });
        assert_eq!(check(&client, &server.url("/"), &cached), Fetched::Complete);
    }
}

#[test]
fn a_validator_goes_only_to_the_redirect_target_that_gave_it() {
    for client in clients() {
        let storage = Server::start(|x| x.serve("\"same\"", &[(CONTROL, "max-age=900")], b"a"));
        let files = storage.url("/file");
        let api = Server::start(move |x| {
            let location = format!("{files}?id={}", x.index / 2);
            x.reply(302, &[("Location", &location), (CONTROL, "max-age=5")], b"");
        });
        let cached = client.freshness(&api.url("/"));
        assert_eq!(cached.lifetime, Some(Duration::from_secs(5)));
        assert!(matches!(check(&client, &api.url("/"), &cached), Fetched::Unchanged(_)));
        assert_eq!(check(&client, &api.url("/"), &cached), Fetched::Complete);
        assert!(api.requests().iter().all(|request| request.header("if-none-match").is_none()));
    }
}
