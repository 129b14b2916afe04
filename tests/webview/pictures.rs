use std::time::Duration;

use alight::webview::Handler;
use alight_test_server::Server;
use image::codecs::gif::Repeat;

use super::{get, query, status};
use crate::loopback::{apps, png};
use crate::support::pictures::gif;

#[test]
fn a_still_comes_resized_from_one_download_and_an_animation_as_it_is() {
    for app in apps() {
        let animation = gif(&[1, 2], Duration::from_millis(40), Some(Repeat::Infinite));
        let served = animation.clone();
        let server =
            Server::start(move |x| x.ok(&if x.path == "/gif" { served.clone() } else { png(7) }));
        let alight = app.start();
        let handler = Handler::new(alight.application()).allow_origin(&server.url("")).unwrap();
        for (rest, size) in
            [("", (80, 80)), ("width=20", (20, 20)), ("width=90&height=9&fit=cover", (90, 9))]
        {
            let response = get(&handler, &query(&server.url("/png"), rest));
            assert_eq!(response.headers()["content-type"], "image/png");
            let picture = image::load_from_memory(response.body()).unwrap().into_rgba8();
            assert_eq!((picture.dimensions(), picture.get_pixel(3, 3)[0]), (size, 7));
            alight.flush().wait().unwrap();
        }
        assert_eq!(server.requests().len(), 1);
        let response = get(&handler, &query(&server.url("/gif"), "width=2"));
        assert_eq!(response.headers()["content-type"], "image/gif");
        assert_eq!(*response.body(), animation);
    }
}

#[test]
fn each_failure_has_its_status_and_names_its_cause() {
    let server = Server::start(|x| match x.path[1..].parse() {
        Ok(status) => x.reply(status, &[], b""),
        Err(_) => x.ok(b"<html><script>alert(1)</script></html>"),
    });
    let app = apps().next().unwrap();
    let alight = app.start();
    let handler = Handler::new(alight.application()).allow_origin(&server.url("/")).unwrap();
    assert_eq!(
        ["/404", "/500", "/page"].map(|path| status(&handler, &server.url(path))),
        [404, 502, 415]
    );
    for (query, cause) in [
        ("width=3", "`src`"),
        ("src=a&width=0", "`width`"),
        ("src=a&height=4097", "`height`"),
        ("src=a&width=1.5", "`width`"),
        ("src=a&fit=cover&width=3", "needs `width` and `height`"),
        ("src=a&fit=fill", "`fit`"),
    ] {
        let response = get(&handler, query);
        assert!(
            response.status() == 400 && String::from_utf8_lossy(response.body()).contains(cause),
            "{query}"
        );
    }
    let post = http::Request::post("alight://localhost/?src=a").body(()).unwrap();
    assert_eq!(futures_executor::block_on(handler.handle(&post)).status(), 405);
}
