use alight_core::{Body, ErrorKind, FetchRequest};
use alight_test_server::{Exchange, Server};

use super::client::{Client, clients, noise};

const ONE: &str = "\"one\"";
const RANGES: (&str, &str) = ("Accept-Ranges", "bytes");
const NOON: &str = "Mon, 01 Jan 2001 12:00:00 GMT";

type Headers = &'static [(&'static str, &'static str)];

fn old() -> Vec<u8> {
    noise(1, 1_000)
}

fn new() -> Vec<u8> {
    noise(2, 1_000)
}

fn cut_at_400(x: &mut Exchange, headers: Headers) {
    x.head(200, &[headers, &[("Content-Length", "1000")]].concat());
    x.send(&old()[..400]);
}

/// The body for the attempt after one that was cut short.
fn interrupted(client: &Client, server: &Server, mut body: Body) -> Body {
    let error = client.run(&FetchRequest::new(server.url("/")), &mut body).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Truncated);
    body.interrupt()
}

/// The finished body, and where each request after the cut asked to start.
fn resume(
    client: &Client,
    first: Headers,
    then: impl Fn(&mut Exchange) + Send + Sync + 'static,
) -> (Body, Vec<Option<usize>>) {
    let server = Server::start(move |x| if x.index == 0 { cut_at_400(x, first) } else { then(x) });
    let mut body = interrupted(client, &server, Body::default());
    client.run(&FetchRequest::new(server.url("/")), &mut body).unwrap();
    (body, server.requests()[1..].iter().map(|request| request.range_start()).collect())
}

#[test]
fn only_the_missing_bytes_are_fetched_however_often_it_breaks() {
    for client in clients() {
        let server = Server::start(|x| {
            let bytes = old();
            let rest = x.serve_head(ONE, &[], &bytes);
            x.send(&rest[..rest.len().min(300)]);
        });
        let mut body = (0..3).fold(Body::default(), |body, _| interrupted(&client, &server, body));
        client.run(&FetchRequest::new(server.url("/")), &mut body).unwrap();
        assert_eq!((body.bytes(), body.info().length), (&old()[..], Some(1_000)));
        assert_eq!(server.bytes_sent(), 1_000);
        assert_eq!(server.requests()[3].header("if-range"), Some(ONE));
    }
}

#[test]
fn a_settled_date_serves_as_a_validator() {
    const DATED: Headers =
        &[RANGES, ("Last-Modified", NOON), ("Date", "Mon, 01 Jan 2001 13:00:00 GMT")];
    for client in clients() {
        let (body, starts) = resume(&client, DATED, |x| {
            x.reply(
                206,
                &[DATED, &[("Content-Range", "bytes 400-999/1000")]].concat(),
                &old()[400..],
            );
        });
        assert_eq!((body.bytes(), &starts[..]), (&old()[..], &[Some(400)][..]));
    }
}

#[test]
fn without_a_strong_validator_and_ranges_it_starts_over() {
    let unsafe_heads: [Headers; 5] = [
        &[RANGES],
        &[RANGES, ("ETag", "W/\"one\"")],
        &[RANGES, ("Last-Modified", NOON), ("Date", NOON)],
        &[("Accept-Ranges", "none"), ("ETag", ONE)],
        &[RANGES, ("ETag", ONE), ("Content-Encoding", "gzip")],
    ];
    for client in clients() {
        for first in unsafe_heads {
            let (body, starts) = resume(&client, first, |x| x.ok(&new()));
            assert_eq!((body.bytes(), &starts[..]), (&new()[..], &[None][..]), "{first:?}");
        }
    }
}

#[test]
fn a_whole_answer_replaces_the_kept_bytes() {
    for client in clients() {
        let (body, starts) =
            resume(&client, &[RANGES, ("ETag", ONE)], |x| x.serve("\"two\"", &[], &new()));
        assert_eq!((body.bytes(), &starts[..]), (&new()[..], &[Some(400)][..]));
    }
}

#[test]
fn an_answer_that_is_not_exactly_the_rest_is_never_spliced() {
    const RANGE: &str = "Content-Range";
    let answers: [(u16, Headers); 13] = [
        (206, &[("ETag", "\"two\""), (RANGE, "bytes 400-999/1000")]),
        (206, &[(RANGE, "bytes 400-999/1000")]),
        (206, &[("ETag", ONE), (RANGE, "bytes 300-999/1000")]),
        (206, &[("ETag", ONE), (RANGE, "bytes 400-899/1000")]),
        (206, &[("ETag", ONE), (RANGE, "bytes 400-1099/1100")]),
        (206, &[("ETag", ONE), (RANGE, "bytes 400-18446744073709551615/*")]),
        (206, &[("ETag", ONE), (RANGE, "bytes 400-999/1000"), ("Content-Encoding", "gzip")]),
        (206, &[("ETag", ONE)]),
        (416, &[(RANGE, "bytes */300")]),
        (412, &[]),
        (500, &[]),
        (502, &[]),
        (200, &[("ETag", ONE), (RANGE, "bytes 400-999/1000")]),
    ];
    for client in clients() {
        for (status, headers) in answers {
            let (body, starts) =
                resume(&client, &[RANGES, ("ETag", ONE)], move |x| match x.range_start() {
                    Some(start) => x.reply(status, headers, &new()[start..]),
                    None => x.ok(&new()),
                });
            assert_eq!(
                (body.bytes(), &starts[..]),
                (&new()[..], &[Some(400), None][..]),
                "{headers:?}"
            );
        }
    }
}

#[test]
fn a_redirect_is_resumed_only_at_the_same_target() {
    for (second, whole, start) in [("/a", old(), Some(400)), ("/b", new(), None)] {
        for client in clients() {
            let server = Server::start(move |x| match (x.index, &*x.path) {
                (0, _) => x.reply(302, &[("Location", "/a")], b""),
                (1, _) => cut_at_400(x, &[RANGES, ("ETag", ONE)]),
                (_, "/") => x.reply(302, &[("Location", second)], b""),
                (_, "/a") => x.serve(ONE, &[], &old()),
                _ => x.serve(ONE, &[], &new()),
            });
            let mut body = interrupted(&client, &server, Body::default());
            client.run(&FetchRequest::new(server.url("/")), &mut body).unwrap();
            assert_eq!((body.bytes(), server.requests()[3].range_start()), (&whole[..], start));
        }
    }
}

#[test]
fn a_temporary_failure_leaves_the_kept_bytes() {
    let failures: [fn(&mut Exchange); 3] =
        [|x| x.reply(503, &[], b""), |x| x.reply(500, &[], b""), |x| x.reset()];
    for (client, failure) in failures.into_iter().flat_map(|f| clients().map(move |c| (c, f))) {
        let server = Server::start(|x| cut_at_400(x, &[RANGES, ("ETag", ONE)]));
        let mut body = interrupted(&client, &server, Body::default());
        server.set_route(failure);
        assert!(
            client.run(&FetchRequest::new(server.url("/")), &mut body).unwrap_err().is_temporary()
        );
        assert_eq!(body.interrupt().resume_point().unwrap().offset, 400);
    }
}

#[test]
fn a_range_is_given_up_if_it_always_breaks_the_connection_but_not_for_one_break() {
    for (breaks, start) in [(1, Some(400)), (usize::MAX, None)] {
        for client in clients() {
            let (body, starts) = resume(&client, &[RANGES, ("ETag", ONE)], move |x| {
                match x.range_start().is_some() && x.index <= breaks {
                    true => x.reset(),
                    false => x.serve(ONE, &[], &old()),
                }
            });
            assert_eq!((body.bytes(), starts.last()), (&old()[..], Some(&start)));
        }
    }
}

#[test]
fn no_store_outlasts_a_206_that_leaves_it_out() {
    for client in clients() {
        let first = &[RANGES, ("ETag", ONE), ("Cache-Control", "no-store")];
        let (body, starts) = resume(&client, first, |x| x.serve(ONE, &[], &old()));
        assert_eq!((body.info().freshness.no_store, &starts[..]), (true, &[Some(400)][..]));
    }
}

#[test]
fn an_unasked_206_counts_only_if_it_is_whole() {
    let server = Server::start(|x| {
        x.reply(206, &[("Content-Range", &format!("bytes 0-2{}", x.path))], b"abc");
    });
    for client in clients() {
        assert_eq!(client.bytes(&server.url("/3")), b"abc");
        assert_eq!(client.error(&server.url("/9")).kind(), ErrorKind::Truncated);
    }
}
