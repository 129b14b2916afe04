use std::sync::Arc;

use alight::{
    Alight, Error, HttpClient, HttpOptions, HttpRequest, HttpResponse, Interceptor, Transport,
    async_trait,
};
use alight_test_server::Server;

use crate::loopback::{apps, load, number, png};

#[cfg(feature = "tls")]
#[test]
fn the_proxy_the_roots_and_the_user_agent_reach_the_client() {
    use alight_test_server::Identity;
    let identity = Identity::new("127.0.0.1");
    let server = Server::start_tls(&identity, |x| x.ok(&png(1)));
    let target = server.address();
    let proxy = Server::start(move |x| x.tunnel(target));
    let mut options = HttpOptions::default();
    options.user_agent = "Gallery/2".into();
    options.proxy = alight::Proxy::Url(proxy.url(""));
    options.root_certificates.push(identity.pem.into());
    for app in apps() {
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

/// Passes a real client's responses off as HTTP/2.
struct Multiplexed;

#[async_trait]
impl Interceptor for Multiplexed {
    async fn intercept(
        &self,
        request: HttpRequest,
        next: &dyn Transport,
    ) -> Result<HttpResponse, Error> {
        Ok(next.send(request).await?.with_multiplexed(true))
    }
}

#[test]
fn even_a_refusal_over_http2_lets_more_downloads_run() {
    for app in apps() {
        let server =
            Server::start(|x| if x.index == 0 { x.reply(404, &[], b"") } else { x.stall() });
        let mut options = HttpOptions::default();
        options.read_timeout = std::time::Duration::MAX;
        options.add_interceptor(Arc::new(Multiplexed));
        let alight = app.builder().http_options(options).build().unwrap();
        let submit = |index| alight.application().load(server.url(&format!("/{index}"))).submit();
        let _loads: Vec<_> = (0..30).map(submit).collect();
        server.wait_for_requests(30);
    }
}
