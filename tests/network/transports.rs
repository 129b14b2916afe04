use std::sync::Arc;

use alight::{Alight, Error, HttpClient, HttpRequest, HttpResponse, Transport, async_trait};

use crate::loopback::{load, number, png};

#[cfg(feature = "tls")]
#[test]
fn the_proxy_the_roots_and_the_user_agent_reach_the_client() {
    use alight_test_server::{Identity, Server};
    let identity = Identity::new("127.0.0.1");
    let server = Server::start_tls(&identity, |x| x.ok(&png(1)));
    let target = server.address();
    let proxy = Server::start(move |x| x.tunnel(target));
    let mut options = alight::HttpOptions::default();
    options.user_agent = "Gallery/2".into();
    options.proxy = alight::Proxy::Url(proxy.url(""));
    options.root_certificates.push(identity.pem.into());
    for app in crate::loopback::apps() {
        assert_eq!(
            load(&app.start(), &server.url("/")).unwrap_err().kind(),
            alight::ErrorKind::Tls
        );
        let alight = app.builder().http_options(options.clone()).build().unwrap();
        assert_eq!(number(load(&alight, &server.url("/"))), 1);
        assert_eq!(server.take_requests()[0].header("user-agent"), Some("Gallery/2"));
        assert_eq!(proxy.take_requests().len(), 1);
    }
}

struct Mirror;

#[async_trait]
impl Transport for Mirror {
    async fn send(&self, request: HttpRequest) -> Result<HttpResponse, Error> {
        let has_key = request.headers().iter().any(|header| header.name() == "X-Key");
        Ok(match request.url() {
            "https://a.example/" if has_key => {
                HttpResponse::whole(302, Vec::new()).with_header("Location", "https://b.example")
            }
            "https://b.example/" if !has_key => HttpResponse::whole(200, png(1)),
            _ => HttpResponse::whole(403, Vec::new()),
        })
    }
}

#[test]
fn a_transport_of_ones_own_is_under_the_same_rules() {
    let alight =
        Alight::builder().http_client(HttpClient::Custom(Arc::new(Mirror))).build().unwrap();
    assert_eq!(
        number(alight.application().load("https://a.example").header(("X-Key", "1")).wait()),
        1
    );
    assert_eq!(load(&alight, "https://a.example").unwrap_err().status(), Some(403));
}
