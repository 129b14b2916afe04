use alight_core::ErrorKind;
use alight_test_server::Server;

use super::client::{clients, whole_text};

#[test]
fn a_url_is_sent_as_a_browser_sends_it() {
    let server = Server::start(|x| x.ok(x.path.clone().as_bytes()));
    for client in clients() {
        for (typed, sent) in [
            ("", "/"),
            ("?a", "/?a"),
            ("/my 猫.png", "/my%20%E7%8C%AB.png"),
            ("/a%2Fb%20c.png?sig=x%2By%3D&e=1+2", "/a%2Fb%20c.png?sig=x%2By%3D&e=1+2"),
            ("/a.png#preview", "/a.png"),
            ("/100%.png?50%", "/100%.png?50%"),
            ("/a[1]|b@2x;c.png?q={a}|[b]^`\\", "/a[1]|b@2x;c.png?q={a}|[b]^`\\"),
            ("/<a>\"{b}`.png?\"<>", "/%3Ca%3E%22%7Bb%7D%60.png?%22%3C%3E"),
            ("\\a\\..\\b//c.png", "/b//c.png"),
            ("/a\r\n\t.png \n", "/a.png"),
        ] {
            assert_eq!(String::from_utf8(client.bytes(&server.url(typed))).unwrap(), sent);
        }
        assert_eq!(client.bytes(&format!("  HTTP://{}/A", server.address())), b"/A");
        assert_eq!(client.bytes(&format!("http://LocalHost:{}/", server.address().port())), b"/");
    }
}

#[test]
fn a_malformed_url_is_named_but_not_quoted() {
    let long = format!("http://127.0.0.1/{}", "s3cret".repeat(20_000));
    for client in clients() {
        for url in ["http://", "http://127.0.0.1:99999/s3cret", "http://[s3cret]/", &long] {
            let error = client.error(url);
            assert_eq!(error.kind(), ErrorKind::InvalidInput);
            assert!(!whole_text(&error).contains("s3cret"));
        }
    }
}
