//! The [`HttpFetcher`] type.

use std::fmt;
use std::sync::Arc;

use alight_core::{Body, Error, FetchRequest, Fetched, Fetcher, Source, async_trait};

use super::cookies::CookieJar;
use super::fetch::Fetch;
use super::interceptor::InterceptedTransport;
use super::network_change::NetworkChanges;
use super::options::{Hook, HttpOptions};
use super::transport::Transport;
use super::watchdog::WatchedTransport;

/// Fetches `http` and `https` URLs through a [`Transport`].
///
/// It reads URLs as a browser does, follows redirects without leaking headers, revalidates, resumes
/// interrupted bodies and undoes compression.
pub struct HttpFetcher {
    /// The given one, behind the watchdog and then the interceptors.
    pub(super) transport: Arc<dyn Transport>,
    pub(super) changes: Arc<NetworkChanges>,
    pub(super) cookie_jar: Option<Arc<dyn CookieJar>>,
    pub(super) user_agent: String,
    pub(super) max_redirects: u32,
}

impl HttpFetcher {
    /// A fetcher that follows `options`, of which the proxy and the certificates are up to the transport.
    pub fn new(transport: Arc<dyn Transport>, options: &HttpOptions) -> Self {
        let changes = Arc::new(NetworkChanges::new());
        let mut transport: Arc<dyn Transport> =
            Arc::new(WatchedTransport::new(transport, changes.clone(), options));
        for interceptor in options.interceptors.iter().rev().map(Hook::get) {
            transport = Arc::new(InterceptedTransport { interceptor, next: transport });
        }
        Self {
            transport,
            changes,
            cookie_jar: options.cookie_jar.as_ref().map(Hook::get),
            user_agent: options.user_agent.clone(),
            max_redirects: options.max_redirects,
        }
    }
}

#[async_trait]
impl Fetcher for HttpFetcher {
    fn handles(&self, source: &Source) -> bool {
        source.has_scheme("https") || source.has_scheme("http")
    }

    async fn fetch(&self, request: &FetchRequest, body: &mut Body) -> Result<Fetched, Error> {
        Fetch::new(self, request).await?.run(body).await
    }

    fn on_network_change(&self) {
        self.transport.on_network_change();
    }
}

impl fmt::Debug for HttpFetcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("HttpFetcher").field("user_agent", &self.user_agent).finish_non_exhaustive()
    }
}
