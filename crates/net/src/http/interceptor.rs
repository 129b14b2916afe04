//! The [`Interceptor`] trait.

use std::sync::Arc;

use alight_core::{Error, async_trait};

use super::request::HttpRequest;
use super::response::HttpResponse;
use super::transport::Transport;

/// Runs around each HTTP exchange, with any transport: once for each redirect, check and resumed
/// download, and never for a cache hit. See [`HttpOptions::add_interceptor`](crate::HttpOptions).
///
/// What it changes in a request is not part of the cache key.
///
/// ```
/// # use alight_core::{Error, async_trait};
/// # use alight_net::{HttpRequest, HttpResponse, Interceptor, Transport};
/// /// Keeps every picture for an hour, whatever its server says.
/// struct KeepForAnHour;
///
/// #[async_trait]
/// impl Interceptor for KeepForAnHour {
///     async fn intercept(&self, request: HttpRequest, next: &dyn Transport) -> Result<HttpResponse, Error> {
///         let response = next.send(request).await?.without_header("Cache-Control");
///         Ok(response.with_header("Cache-Control", "max-age=3600"))
///     }
/// }
/// ```
#[async_trait]
pub trait Interceptor: Send + Sync {
    /// Answers `request`, usually by sending it to `next`. It may send any number of requests, or
    /// none. It must not block, and is cancelled by dropping the future.
    async fn intercept(
        &self,
        request: HttpRequest,
        next: &dyn Transport,
    ) -> Result<HttpResponse, Error>;
}

/// A transport behind one interceptor. Several are nested.
pub(super) struct InterceptedTransport {
    pub(super) interceptor: Arc<dyn Interceptor>,
    pub(super) next: Arc<dyn Transport>,
}

#[async_trait]
impl Transport for InterceptedTransport {
    async fn send(&self, request: HttpRequest) -> Result<HttpResponse, Error> {
        self.interceptor.intercept(request, &*self.next).await
    }

    fn has_timeouts(&self) -> bool {
        self.next.has_timeouts()
    }

    fn on_network_change(&self) {
        self.next.on_network_change();
    }
}
