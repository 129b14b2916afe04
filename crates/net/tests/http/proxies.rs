use alight_core::ErrorKind;
use alight_net::{HttpOptions, Proxy};
use alight_test_server::{Server, SocksProxy};

use super::client::{TRANSPORTS, clients_with, whole_text};

fn proxy_to(target: &Server) -> Server {
    let target = target.address();
    Server::start(move |x| match (x.header("proxy-authorization"), &*x.method) {
        (Some("Basic bWU6cEBzcw=="), "CONNECT") => x.tunnel(target),
        (Some("Basic bWU6cEBzcw=="), _) => x.ok(b"picture"),
        _ => x.reply(407, &[], b""),
    })
}

fn via(proxy: &Server, password: &str) -> Proxy {
    Proxy::Url(format!("http://me:{password}@{}", proxy.address()))
}

#[test]
fn plain_http_is_handed_to_the_proxy_without_a_tunnel() {
    let server = Server::start(|x| x.ok(b"picture"));
    let proxy = proxy_to(&server);
    for client in clients_with(|options| options.proxy = via(&proxy, "p%40ss")) {
        for url in [server.url("/a%20b?c=d"), server.url("/")] {
            assert_eq!(client.bytes(&url), b"picture");
            let request = proxy.take_requests().remove(0);
            assert_eq!((&*request.method, &request.path), ("GET", &url));
            assert_eq!(request.header("host"), Some(&*server.address().to_string()));
        }
    }
}

#[cfg(feature = "tls")]
#[test]
fn https_is_tunnelled_and_the_server_never_sees_the_proxys_password() {
    let identity = alight_test_server::Identity::new("127.0.0.1");
    let server = Server::start_tls(&identity, |x| x.ok(b"secure"));
    let proxy = proxy_to(&server);
    for client in clients_with(|options| {
        options.proxy = via(&proxy, "p%40ss");
        options.root_certificates.push(identity.der.clone());
    }) {
        assert_eq!(client.bytes(&server.url("/a")), b"secure");
        assert_eq!(proxy.take_requests()[0].method, "CONNECT");
        assert_eq!(server.take_requests()[0].header("proxy-authorization"), None);
    }
}

#[test]
fn a_refusal_by_the_proxy_is_named_without_the_password() {
    let server = Server::start(|x| x.ok(b"picture"));
    let proxy = proxy_to(&server);
    for client in clients_with(|options| options.proxy = via(&proxy, "s3cret")) {
        let error = client.error(&server.url("/a"));
        assert!(error.message().contains("407"), "{error}");
        assert!(!whole_text(&error).contains("s3cret"));
    }
    assert_eq!(server.connections(), 0);
    assert!(!format!("{:?}", via(&proxy, "s3cret")).contains("s3cret"));
}

#[test]
fn a_malformed_proxy_is_refused_at_once() {
    let mut options = HttpOptions::default();
    options.proxy = Proxy::Url("http://[".into());
    for (_, make) in TRANSPORTS {
        assert_eq!(make(&options).err().unwrap().kind(), ErrorKind::InvalidInput);
    }
}

#[test]
fn a_socks_proxy_is_given_the_password_and_the_name_to_resolve() {
    let server = Server::start(|x| x.ok(b"picture"));
    let port = server.address().port();
    for (scheme, host) in [("socks5h", "localhost"), ("socks5", "127.0.0.1")] {
        let proxy = SocksProxy::start(server.address(), "p@ss");
        let via = |password| Proxy::Url(format!("{scheme}://me:{password}@{}", proxy.address()));
        for client in clients_with(|options| options.proxy = via("p%40ss")) {
            assert_eq!(client.bytes(&format!("http://{host}:{port}/a")), b"picture");
            let request = server.take_requests().remove(0);
            assert_eq!((&*request.path, request.header("proxy-authorization")), ("/a", None));
        }
        for client in clients_with(|options| options.proxy = via("s3cret")) {
            let error = client.error(&server.url("/a"));
            assert!(error.message().starts_with("cannot connect"), "{error}");
            assert!(!whole_text(&error).contains("s3cret"));
        }
        assert_eq!(proxy.destinations(), vec![format!("{host}:{port}"); TRANSPORTS.len()]);
    }
}
