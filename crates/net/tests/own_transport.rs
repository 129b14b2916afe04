use std::sync::{Arc, Mutex};
use std::time::Duration;

use alight_core::{Body, Bytes, Error, ErrorKind, FetchRequest, Fetcher, async_trait};
use alight_net::{HttpFetcher, HttpOptions, HttpRequest, HttpResponse, ResponseBody, Transport};
use futures_executor::block_on;

struct Scripted {
    responses: Mutex<Vec<HttpResponse>>,
    requests: Mutex<Vec<HttpRequest>>,
}

#[async_trait]
impl Transport for Scripted {
    async fn send(&self, request: HttpRequest) -> Result<HttpResponse, Error> {
        self.requests.lock().unwrap().push(request);
        Ok(self.responses.lock().unwrap().remove(0))
    }
}

fn fetch(url: &str, responses: Vec<HttpResponse>) -> (Result<Body, Error>, Vec<HttpRequest>) {
    let transport = Arc::new(Scripted { responses: responses.into(), requests: Mutex::default() });
    let fetcher = HttpFetcher::new(transport.clone(), &HttpOptions::default());
    let mut body = Body::default();
    let outcome = block_on(fetcher.fetch(&FetchRequest::new(url), &mut body));
    (outcome.map(|_| body), transport.requests.lock().unwrap().clone())
}

#[test]
fn it_gets_clean_urls_and_no_credentials_after_a_downgrade() {
    let moved = HttpResponse::whole(302, vec![]).with_header("LOCATION", "http://bücher.example/b");
    let responses = vec![moved, HttpResponse::whole(200, b"picture".to_vec())];
    let (body, requests) = fetch("https://me:pw@Bücher.example:443/a#top", responses);
    assert_eq!(body.unwrap().bytes(), b"picture");
    let has_credentials = |request: &HttpRequest| {
        request.headers().iter().any(|header| header.name() == "Authorization")
    };
    assert_eq!(
        requests
            .iter()
            .map(|request| (request.url(), has_credentials(request)))
            .collect::<Vec<_>>(),
        [("https://xn--bcher-kva.example/a", true), ("http://xn--bcher-kva.example/b", false)]
    );
}

#[test]
fn a_body_of_another_length_than_declared_is_caught() {
    for (declared, kind) in [("4", ErrorKind::Truncated), ("2", ErrorKind::Network)] {
        let response =
            HttpResponse::whole(200, b"abc".to_vec()).with_header("Content-Length", declared);
        assert_eq!(fetch("http://a.example", vec![response]).0.unwrap_err().kind(), kind);
    }
}

/// Falls silent before the head, or after it.
struct Silent {
    has_timeouts: bool,
}

#[async_trait]
impl Transport for Silent {
    async fn send(&self, request: HttpRequest) -> Result<HttpResponse, Error> {
        if request.url().ends_with("head") {
            std::future::pending::<()>().await;
        }
        Ok(HttpResponse::new(200, Self { ..*self }))
    }

    fn has_timeouts(&self) -> bool {
        self.has_timeouts
    }
}

#[async_trait]
impl ResponseBody for Silent {
    async fn chunk(&mut self) -> Result<Option<Bytes>, Error> {
        std::future::pending().await
    }
}

#[test]
fn it_is_given_the_timeouts_that_it_lacks() {
    let mut options = HttpOptions::default();
    (options.connect_timeout, options.read_timeout) =
        (Duration::from_millis(20), Duration::from_millis(30));
    let fetcher = HttpFetcher::new(Arc::new(Silent { has_timeouts: false }), &options);
    for (path, time) in [("head", "50ms"), ("body", "30ms")] {
        let request = FetchRequest::new(format!("http://a.example/{path}"));
        let error = block_on(fetcher.fetch(&request, &mut Body::default())).unwrap_err();
        assert_eq!(error.message(), format!("timed out: the server sent nothing for {time}"));
    }
}

#[test]
fn a_requests_own_timeout_holds_even_if_the_transport_ignores_it() {
    for (has_timeouts, path) in [(false, "head"), (false, "body"), (true, "head"), (true, "body")] {
        let fetcher = HttpFetcher::new(Arc::new(Silent { has_timeouts }), &HttpOptions::default());
        let request = FetchRequest::new(format!("http://a.example/{path}"))
            .with_timeout(Some(Duration::from_millis(20)));
        let error = block_on(fetcher.fetch(&request, &mut Body::default())).unwrap_err();
        assert_eq!(error.message(), "timed out: the server sent nothing for 20ms");
    }
}
