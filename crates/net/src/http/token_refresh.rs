//! The [`TokenRefresh`] interceptor.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use alight_core::{BoxFuture, Error, ErrorKind, async_trait};
use futures_util::FutureExt;
use futures_util::future::Shared;
use parking_lot::Mutex;
use url::Origin;

use super::interceptor::Interceptor;
use super::request::{self, HttpRequest};
use super::response::HttpResponse;
use super::transport::Transport;

/// The application's access token, for a [`TokenRefresh`].
#[async_trait]
pub trait TokenSource: Send + Sync {
    /// The current token, without the word `Bearer`, if there is one. It must not block.
    fn token(&self) -> Option<String>;

    /// Gets a new token, which [`token`](Self::token) returns from then on. One call runs at a time.
    /// Loads wait for it, so it needs a timeout of its own; its error fails them all.
    async fn refresh(&self) -> Result<(), Error>;
}

/// An [`Interceptor`] that sends a bearer token to one origin. On a 401 it refreshes the token,
/// once for all the loads that were refused, and sends each request once more.
///
/// A request that has an `Authorization` header already is left alone. The token is not part of the
/// cache key: where accounts see different pictures at one URL, give the account as the signature.
pub struct TokenRefresh {
    origin: Origin,
    source: Arc<dyn TokenSource>,
    /// The latest refresh, and how many there have been. Any load that waits for it drives it, so it
    /// survives the cancelling of the one that began it.
    latest: Mutex<Option<(Refresh, u64)>>,
}

type Refresh = Shared<BoxFuture<Result<(), Error>>>;

impl TokenRefresh {
    /// For requests with the scheme, host and port of the URL `origin`.
    ///
    /// # Errors
    /// If that is not a valid `http` or `https` URL.
    pub fn new(origin: &str, source: Arc<dyn TokenSource>) -> Result<Self, Error> {
        Ok(Self { origin: request::parse(origin)?.origin(), source, latest: Mutex::new(None) })
    }

    fn refreshes_ended(&self) -> u64 {
        let latest = self.latest.lock();
        latest.as_ref().map_or(0, |(refresh, count)| count - u64::from(refresh.peek().is_none()))
    }

    /// The refresh for a request that was sent when so many had ended: a later one if there is any,
    /// even one that failed.
    fn refresh_after(&self, ended: u64) -> Refresh {
        let mut latest = self.latest.lock();
        if let Some((refresh, _)) = latest.as_ref().filter(|(_, count)| *count > ended) {
            return refresh.clone();
        }
        let source = self.source.clone();
        let attempt = AssertUnwindSafe(async move { source.refresh().await }).catch_unwind();
        let panicked = |_| Err(Error::new(ErrorKind::Panicked, "a token source panicked"));
        let refresh = attempt.map(move |outcome| outcome.unwrap_or_else(panicked)).boxed().shared();
        *latest = Some((refresh.clone(), ended + 1));
        refresh
    }
}

#[async_trait]
impl Interceptor for TokenRefresh {
    async fn intercept(
        &self,
        request: HttpRequest,
        next: &dyn Transport,
    ) -> Result<HttpResponse, Error> {
        if request.url.origin() != self.origin || request.header("Authorization").is_some() {
            return next.send(request).await;
        }
        let ended = self.refreshes_ended();
        let sent = self.source.token();
        let response = next.send(authorized(request.clone(), sent.as_deref())?).await?;
        if response.status != 401 {
            return Ok(response);
        }
        response.discard().await;
        // Another load, or the application itself, may have replaced the token meanwhile.
        if self.source.token() == sent {
            self.refresh_after(ended).await?;
        }
        next.send(authorized(request, self.source.token().as_deref())?).await
    }
}

fn authorized(mut request: HttpRequest, token: Option<&str>) -> Result<HttpRequest, Error> {
    if let Some(token) = token {
        request.set_header(("Authorization", format!("Bearer {token}")))?;
    }
    Ok(request)
}

impl fmt::Debug for TokenRefresh {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "TokenRefresh({})", self.origin.ascii_serialization())
    }
}
