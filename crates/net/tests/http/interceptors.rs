use std::sync::Arc;
use std::time::Duration;

use alight_core::{Error, ErrorKind, FetchRequest, async_trait};
use alight_net::{HttpRequest, HttpResponse, Interceptor, Transport};
use alight_test_server::Server;

use super::client::{Client, clients_with};

enum Script {
    Append(&'static str),
    MoveTo(String),
    KeepForAMinute,
    Answer,
    RetryOn503,
}

#[async_trait]
impl Interceptor for Script {
    async fn intercept(
        &self,
        mut request: HttpRequest,
        next: &dyn Transport,
    ) -> Result<HttpResponse, Error> {
        match self {
            Self::Append(word) => {
                let trail = request.header("x-trail").unwrap_or_default().to_owned() + word;
                request.set_header(("X-Trail", trail))?;
            }
            Self::MoveTo(url) => request.set_url(url)?,
            Self::KeepForAMinute => {
                let response = next.send(request).await?.without_header("cache-control");
                return Ok(response.with_status(200).with_header("Cache-Control", "max-age=60"));
            }
            Self::Answer => return Ok(HttpResponse::whole(200, b"canned".to_vec())),
            Self::RetryOn503 => match next.send(request.clone()).await? {
                response if response.status() == 503 => response.discard().await,
                response => return Ok(response),
            },
        }
        next.send(request).await
    }
}

fn clients<const N: usize>(scripts: [Script; N]) -> impl Iterator<Item = Client> {
    clients_with(|options| {
        scripts.into_iter().for_each(|one| _ = options.add_interceptor(Arc::new(one)))
    })
}

#[test]
fn they_run_in_order_at_each_hop() {
    let server = Server::start(|x| match &*x.path {
        "/" => x.reply(302, &[("Location", "/end")], b""),
        _ => x.ok(b"picture"),
    });
    for client in clients([Script::Append("a"), Script::Append("b")]) {
        client.bytes(&server.url("/"));
        let requests = server.take_requests();
        assert_eq!(
            requests.iter().map(|x| x.header("x-trail")).collect::<Vec<_>>(),
            [Some("ab"); 2]
        );
    }
}

#[test]
fn a_request_that_is_moved_to_another_origin_leaves_its_secrets_behind() {
    let [home, mirror] = [b"home", b"copy"].map(|body| Server::start(move |x| x.ok(body)));
    for client in clients([Script::MoveTo(mirror.url("/a b"))]) {
        let request = FetchRequest::new(home.url("/")).with_header(("X-Key", "s3cret"));
        assert_eq!(client.send(request).unwrap().bytes(), b"copy");
        let seen = mirror.take_requests().remove(0);
        assert_eq!((&*seen.path, seen.header("x-key")), ("/a%20b", None));
    }
}

#[test]
fn the_rules_apply_to_the_head_as_it_was_changed() {
    let server = Server::start(|x| x.reply(404, &[("Cache-Control", "no-store")], b"fallback"));
    for client in clients([Script::KeepForAMinute]) {
        let freshness = client.freshness(&server.url("/"));
        assert_eq!(
            (freshness.lifetime, freshness.no_store),
            (Some(Duration::from_secs(60)), false)
        );
    }
}

#[test]
fn one_may_answer_without_the_network_or_try_again() {
    let server =
        Server::start(|x| if x.index == 0 { x.reply(503, &[], b"busy") } else { x.ok(b"a") });
    for client in clients([Script::Answer]) {
        assert_eq!(client.bytes(&server.url("/")), b"canned");
    }
    assert_eq!(server.connections(), 0);
    for client in clients([Script::RetryOn503]) {
        assert_eq!(client.bytes(&server.url("/")), b"a");
        assert_eq!(server.take_requests().len(), 2);
    }
}

#[test]
fn one_cannot_make_a_request_that_the_caller_could_not() {
    let server = Server::start(|x| x.ok(b"a"));
    for script in [Script::Append("\r\nX-Admin: 1"), Script::MoveTo("file:///a.png".into())] {
        for client in clients([script]) {
            assert_eq!(client.error(&server.url("/")).kind(), ErrorKind::InvalidInput);
        }
    }
    assert_eq!(server.connections(), 0);
}
