//! The [`Transport`] trait.

use alight_core::{Error, async_trait};

use super::request::HttpRequest;
use super::response::HttpResponse;

/// Carries one `GET` request and its response, so that any HTTP client can stand under the rules
/// of an [`HttpFetcher`](crate::HttpFetcher).
///
/// It follows no redirect, undoes no `Content-Encoding`, and treats every status as a response.
/// Proxies and certificates are its own business. Its errors should be of kind `Network`,
/// `Timeout` or `Tls`, and hold no URL.
///
/// ```
/// # use alight_core::{Bytes, Error, async_trait};
/// # use alight_net::{HttpRequest, HttpResponse, Transport};
/// struct Canned(Bytes);
///
/// #[async_trait]
/// impl Transport for Canned {
///     async fn send(&self, _: HttpRequest) -> Result<HttpResponse, Error> {
///         Ok(HttpResponse::whole(200, self.0.clone()).with_header("Cache-Control", "max-age=60"))
///     }
/// }
/// ```
#[async_trait]
pub trait Transport: Send + Sync {
    /// Sends the request and waits for the head of the response. It may be polled on any executor.
    /// Dropping the future, or an unfinished response, should close the connection.
    async fn send(&self, request: HttpRequest) -> Result<HttpResponse, Error>;

    /// Whether it gives up on a silent server by itself. If not, the fetcher applies its timeouts,
    /// which takes a thread for each running download. If so, it should wait as long as a request's
    /// own [`timeout`](HttpRequest::timeout) says. Default: `false`.
    fn has_timeouts(&self) -> bool {
        false
    }

    /// The device is on another network, so no connection that is open now may carry a new request.
    /// Running exchanges are left alone: the fetcher repeats those that go silent. It must not
    /// block. Default: nothing.
    fn on_network_change(&self) {}
}
