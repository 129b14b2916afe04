use alight_core::{Body, FetchRequest};
use alight_test_server::Server;

use super::client::clients;

fn request(url: String, media_types: &[&str]) -> FetchRequest {
    let media_types: Vec<String> = media_types.iter().map(|&name| name.into()).collect();
    FetchRequest::new(url).with_media_types(media_types)
}

#[test]
fn accept_prefers_what_the_decoders_name() {
    let server = Server::start(|x| x.ok(b"a"));
    for client in clients() {
        let types = ["image/webp", "video/*", "no type\r\n", "image/svg+xml"];
        client.send(request(server.url("/"), &types)).unwrap();
        assert_eq!(
            server.take_requests()[0].header("accept"),
            Some("image/webp,video/*;q=0.5,image/svg+xml,*/*;q=0.1")
        );
    }
}

#[test]
fn compression_is_offered_only_where_text_may_come() {
    let server = Server::start(|x| x.ok(b"a"));
    for client in clients() {
        for (path, media_type, is_offered) in [
            ("/a.svg", "image/svg+xml", true),
            ("/badge?a.png", "image/svg+xml", true),
            ("/a.JPG", "image/svg+xml", false),
            ("/badge", "image/png", false),
        ] {
            client.send(request(server.url(path), &[media_type])).unwrap();
            let offer = server.take_requests()[0].header("accept-encoding").unwrap().to_owned();
            assert_eq!(offer.starts_with("gzip"), is_offered, "{path}");
            assert_eq!(offer.contains("br"), is_offered && cfg!(feature = "brotli"));
        }
    }
}

#[test]
fn the_rest_of_a_body_is_asked_for_uncompressed() {
    for client in clients() {
        let server = Server::start(|x| {
            let rest = x.serve_head("\"1\"", &[], b"one, two");
            x.send(&rest[..4]);
        });
        let request = request(server.url("/"), &["image/svg+xml"]);
        let mut body = Body::default();
        client.run(&request, &mut body).unwrap_err();
        let mut body = body.interrupt();
        client.run(&request, &mut body).unwrap();
        assert_eq!(body.bytes(), b"one, two");
        assert_eq!(server.requests()[1].header("accept-encoding"), Some("identity"));
    }
}
