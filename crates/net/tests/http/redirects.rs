use alight_core::{ErrorKind, FetchRequest, Header};
use alight_test_server::{Request, Server};

use super::client::{clients, clients_with, whole_text};

fn with_secrets(url: String) -> FetchRequest {
    let headers = ["Authorization", "Cookie", "X-Key", "Referer", "Accept-Language"];
    let request = headers
        .map(|name| (name, "mine"))
        .into_iter()
        .fold(FetchRequest::new(url), FetchRequest::with_header);
    request.with_header(Header::new("X-Trace", "mine").follow_redirects())
}

fn mine(request: &Request) -> Vec<String> {
    let own = request.headers.iter().filter(|(_, value)| value == "mine");
    let mut names: Vec<_> = own.map(|(name, _)| name.to_lowercase()).collect();
    names.sort();
    names
}

/// Redirects to whatever follows `?to=`.
fn forwarder() -> Server {
    Server::start(|x| match x.path.clone().split_once("?to=") {
        Some((_, location)) => x.reply(302, &[("Location", location)], b"moved"),
        None => x.ok(b"picture"),
    })
}

#[test]
fn a_redirect_within_the_origin_keeps_every_header() {
    for status in [301, 302, 303, 307, 308] {
        let server = Server::start(move |x| match &*x.path {
            "/b" => x.ok(b"picture"),
            _ => x.reply(status, &[("Location", "../b#part")], b"moved"),
        });
        for client in clients() {
            assert_eq!(client.send(with_secrets(server.url("/a/a"))).unwrap().bytes(), b"picture");
            assert_eq!(mine(&server.take_requests()[1]).len(), 6);
        }
    }
}

#[test]
fn headers_stay_behind_for_good_once_the_origin_changes() {
    for client in clients() {
        let (home, away) = (forwarder(), forwarder());
        let path = format!("/?to={}", away.url(&format!("/?to=/?to={}", home.url("/back"))));
        client.send(with_secrets(home.url(&path))).unwrap();
        let later = [away.requests(), home.requests()[1..].to_vec()].concat();
        let allowed = ["accept-language", "referer", "x-trace"];
        assert_eq!(later.iter().map(mine).collect::<Vec<_>>(), [allowed; 3]);
    }
}

#[test]
fn credentials_in_the_url_stay_with_their_origin() {
    for client in clients() {
        let (home, away) = (forwarder(), forwarder());
        client.bytes(&format!(
            "http://me:p%40ss@{}/?to=/?to=//{}/",
            home.address(),
            away.address()
        ));
        for request in home.requests() {
            assert_eq!(request.header("authorization"), Some("Basic bWU6cEBzcw=="));
        }
        assert_eq!(away.requests()[0].header("authorization"), None);
    }
}

#[test]
fn the_limit_is_exact() {
    let server = forwarder();
    for client in clients_with(|options| options.max_redirects = 3) {
        assert_eq!(client.bytes(&server.url(&format!("{}/", "/?to=".repeat(3)))), b"picture");
        let error = client.error(&server.url(&format!("{}/", "/?to=".repeat(4))));
        assert_eq!((error.kind(), error.is_temporary()), (ErrorKind::Redirect, false));
        assert_eq!(server.take_requests().len(), 8);
    }
}

#[test]
fn a_location_that_is_missing_malformed_or_not_http_is_refused() {
    let server = forwarder();
    let bare = Server::start(|x| x.reply(301, &[], b""));
    for client in clients() {
        let locations =
            ["", "file:///s3cret.png", "data:,s3cret", "http://[s3cret", "vault://s3cret"];
        let urls = locations.map(|location| server.url(&format!("/?to={location}")));
        for url in urls.iter().chain([&bare.url("/")]) {
            let error = client.error(url);
            assert_eq!(error.kind(), ErrorKind::Redirect, "{url}: {error}");
            assert!(error.message().contains("redirect") && !whole_text(&error).contains("s3cret"));
        }
    }
}

#[test]
fn a_raw_location_is_escaped_as_a_browser_does() {
    let cases: [(&[u8], _); 3] = [
        ("/my 猫.png?q=a b".as_bytes(), "/my%20%E7%8C%AB.png?q=a%20b"),
        (b"/caf\xe9.png", "/caf%E9.png"),
        (b"/a%2Fb?sig=x%2By", "/a%2Fb?sig=x%2By"),
    ];
    for (location, sent) in cases {
        let server = Server::start(move |x| match &*x.path {
            "/" => {
                _ = x.send(&[b"HTTP/1.1 302 Found\r\nLocation: ", location, b"\r\n\r\n"].concat())
            }
            _ => x.ok(x.path.clone().as_bytes()),
        });
        for client in clients() {
            assert_eq!(client.bytes(&server.url("/")), sent.as_bytes());
        }
    }
}
