//! The application's own `reqwest::Client` and `ureq::Agent`.

use std::sync::Arc;

use alight_net::{HttpFetcher, HttpOptions, Transport};
use alight_test_server::Server;

use super::client::Client;

fn over(transport: impl Transport + 'static) -> Client {
    Client(HttpFetcher::new(Arc::new(transport), &HttpOptions::default()))
}

fn server() -> Server {
    Server::start(|x| match &*x.path {
        "/moved" => x.reply(302, &[("Location", "/")], b""),
        "/stall" => x.stall(),
        "/" => x.ok(b"picture"),
        _ => x.reply(404, &[], b""),
    })
}

/// The rules hold: the redirect is seen by the fetcher, and a status is an answer.
fn assert_rules(client: &Client, origin: &str) {
    let lifetime = client.freshness(&format!("{origin}/moved")).lifetime;
    assert_eq!(lifetime, Some(std::time::Duration::ZERO));
    assert_eq!(client.error(&format!("{origin}/missing")).status(), Some(404));
}

#[cfg(feature = "reqwest-013")]
#[test]
fn a_reqwest_client_resolves_names_and_must_leave_redirects_alone() {
    use reqwest::redirect::Policy;
    #[cfg(feature = "tls")]
    #[allow(deprecated, reason = "ring lacks only post-quantum key exchange")]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let server = server();
    let address = server.address();
    let with = |policy: fn() -> Policy| {
        let make = move || {
            let builder = reqwest::Client::builder().no_proxy().resolve("cdn.invalid", address);
            builder.redirect(policy()).build()
        };
        over(alight_net::ReqwestTransport::with_reqwest_013(&HttpOptions::default(), make).unwrap())
    };
    assert_rules(&with(Policy::none), &format!("http://cdn.invalid:{}", address.port()));
    let error = with(Policy::default).error(&server.url("/moved"));
    assert!(error.message().contains("Policy::none()"), "{error}");
}

#[cfg(feature = "ureq-3")]
#[test]
fn a_ureq_agent_is_used_and_survives_a_cancelled_download() {
    use alight_core::{Body, FetchRequest, Fetcher};
    use futures_util::FutureExt;
    let server = server();
    let agent = ureq::Agent::config_builder().proxy(None).build().new_agent();
    let shared = agent.clone();
    let options = HttpOptions::default();
    let client =
        over(alight_net::UreqTransport::with_ureq_3(&options, move || shared.clone()).unwrap());
    assert_rules(&client, &server.url(""));
    agent.get(server.url("/missing")).call().unwrap_err();
    assert_eq!(server.requests()[3].connection, 0, "the agent has the loader's connection");
    let request = FetchRequest::new(server.url("/stall"));
    let mut body = Body::default();
    let mut stalled = client.0.fetch(&request, &mut body);
    assert!((&mut stalled).now_or_never().is_none());
    server.wait_for_requests(5);
    drop(stalled);
    assert_eq!(agent.get(server.url("/")).call().unwrap().status(), 200);
}
