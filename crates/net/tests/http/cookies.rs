use std::sync::{Arc, Mutex};

use alight_core::FetchRequest;
use alight_net::CookieJar;
use alight_test_server::{Exchange, Server};

use super::client::{clients, clients_with};

fn echo(x: &mut Exchange) {
    let cookies = x.header("cookie").unwrap_or_default().to_owned();
    x.ok(cookies.as_bytes());
}

/// Redirects from `/a/start` with these cookies, and echoes the cookies of other requests.
fn setting(cookies: &'static [&str], location: String) -> Server {
    Server::start(move |x| {
        let mut headers: Vec<_> = cookies.iter().map(|&cookie| ("Set-Cookie", cookie)).collect();
        headers.push(("Location", &location));
        if x.path == "/a/start" { x.reply(302, &headers, b"") } else { echo(x) }
    })
}

#[test]
fn a_cookie_reaches_the_later_hops_that_it_is_meant_for() {
    let cases: [(&[_], _, _); 9] = [
        (&["a=1; Path=/; HttpOnly", " b = 2 "], "/a/end", "b=2; a=1"),
        (&["a=1", "b=2; path=/"], "/ab", "b=2"),
        (&["a=1", "a=2"], "/a/end", "a=2"),
        (&["a=1", "a=; Max-Age=0"], "/a/end", ""),
        (&["a=1; Expires=Thu, 01-Jan-1970 00:00:01 GMT"], "/a/end", ""),
        (&["a=1; Max-Age=9; Expires=Thu, 01 Jan 1970 00:00:01 GMT"], "/a/end", "a=1"),
        (&["a=1; Secure"], "/a/end", ""),
        (&["a=1; Domain=example.org", "b=2; Domain=127.0.0.1"], "/a/end", "b=2"),
        (&["nothing", "=1"], "/a/end", ""),
    ];
    for (cookies, location, sent) in cases {
        let server = setting(cookies, location.into());
        for client in clients() {
            assert_eq!(client.bytes(&server.url("/a/start")), sent.as_bytes(), "{cookies:?}");
            assert_eq!(client.bytes(&server.url(location)), b"", "the next load has none");
        }
    }
}

#[test]
fn a_cookie_joins_the_callers_and_stays_with_its_server() {
    let elsewhere = Server::start(echo);
    for (location, sent) in [("/a/end".into(), "mine=1; both=new"), (elsewhere.url("/a/end"), "")] {
        let server = setting(&["both=new"], location);
        for client in clients() {
            let request = FetchRequest::new(server.url("/a/start"));
            let body = client.send(request.with_header(("Cookie", "both=old; mine=1"))).unwrap();
            assert_eq!(body.bytes(), sent.as_bytes());
        }
    }
}

#[derive(Default)]
struct LastCookie(Mutex<Option<(String, String)>>);

impl CookieJar for LastCookie {
    fn cookies(&self, _: &str) -> Option<String> {
        self.0.lock().unwrap().clone().map(|(_, cookie)| cookie)
    }

    fn store(&self, url: &str, set_cookie: &str) {
        *self.0.lock().unwrap() = Some((url.into(), set_cookie.into()));
    }
}

#[test]
fn the_applications_jar_outlasts_a_load() {
    let server = setting(&["a=1"], "/a/end".into());
    let jar = Arc::new(LastCookie::default());
    for client in clients_with(|options| _ = options.set_cookie_jar(jar.clone())) {
        assert_eq!(["/a/start", "/b"].map(|path| client.bytes(&server.url(path))), [b"a=1"; 2]);
        assert_eq!(jar.0.lock().unwrap().take().unwrap().0, server.url("/a/start"));
    }
}
