//! A fetcher over each built-in transport.

use std::pin::pin;
use std::sync::Arc;

use alight_core::{Body, Error, FetchRequest, Fetched, Fetcher, Freshness};
use alight_net::{HttpFetcher, HttpOptions, Transport};
use alight_test_server::{Gate, Server};
use futures_executor::block_on;
use futures_util::FutureExt;

pub(super) struct Client(pub(super) HttpFetcher);

type Make = fn(&HttpOptions) -> Result<Arc<dyn Transport>, Error>;

pub(super) const TRANSPORTS: &[(&str, Make)] = &[
    #[cfg(feature = "reqwest")]
    ("reqwest", |options| Ok(Arc::new(alight_net::ReqwestTransport::new(options)?))),
    #[cfg(feature = "ureq")]
    ("ureq", |options| Ok(Arc::new(alight_net::UreqTransport::new(options)?))),
];

pub(super) fn clients() -> impl Iterator<Item = Client> {
    clients_with(|_| {})
}

pub(super) fn clients_with(set: impl FnOnce(&mut HttpOptions)) -> impl Iterator<Item = Client> {
    let mut options = HttpOptions::default();
    set(&mut options);
    TRANSPORTS.iter().map(move |(name, make)| {
        println!("over {name}");
        Client(HttpFetcher::new(make(&options).unwrap(), &options))
    })
}

impl Client {
    pub(super) fn run(&self, request: &FetchRequest, body: &mut Body) -> Result<Fetched, Error> {
        block_on(self.0.fetch(request, body))
    }

    pub(super) fn send(&self, request: FetchRequest) -> Result<Body, Error> {
        let mut body = Body::default();
        assert_eq!(self.run(&request, &mut body)?, Fetched::Complete);
        Ok(body)
    }

    #[track_caller]
    pub(super) fn bytes(&self, url: &str) -> Vec<u8> {
        self.send(FetchRequest::new(url)).unwrap().bytes().to_vec()
    }

    #[track_caller]
    pub(super) fn freshness(&self, url: &str) -> Freshness {
        self.send(FetchRequest::new(url)).unwrap().info().freshness.clone()
    }

    /// Fetches as the loader does when it has a stale copy.
    #[track_caller]
    pub(super) fn check(&self, request: FetchRequest, cached: &Freshness) -> Fetched {
        self.run(&request.with_validator(cached.validator.clone()), &mut Body::default()).unwrap()
    }

    #[track_caller]
    pub(super) fn error(&self, url: &str) -> Error {
        self.send(FetchRequest::new(url)).unwrap_err()
    }

    /// Starts a fetch, and drops it once the route has opened `reached`.
    pub(super) fn abandon(&self, url: &str, reached: &Gate) {
        let (request, mut body) = (FetchRequest::new(url), Body::default());
        let mut fetch = pin!(self.0.fetch(&request, &mut body));
        assert!(fetch.as_mut().now_or_never().is_none());
        reached.wait();
        assert!(fetch.now_or_never().is_none());
    }
}

pub(super) fn noise(seed: u64, length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    fastrand::Rng::with_seed(seed).fill(&mut bytes);
    bytes
}

/// Everything that an error and its causes print.
pub(super) fn whole_text(error: &Error) -> String {
    let chain =
        std::iter::successors(Some(error as &dyn std::error::Error), |error| error.source());
    chain.map(|error| format!("{error} {error:?}\n")).collect()
}

/// Takes the paths of the requests so far out of the server's log.
pub(super) fn take_paths(server: &Server) -> Vec<String> {
    server.take_requests().into_iter().map(|request| request.path).collect()
}
