use std::sync::{Arc, Mutex};

use alight_core::{Body, Error, ErrorKind, FetchRequest, Fetcher, async_trait};
use alight_net::{HttpFetcher, HttpOptions, HttpRequest, HttpResponse, Transport};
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
