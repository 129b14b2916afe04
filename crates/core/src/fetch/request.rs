//! What a fetcher is asked for.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use futures_channel::oneshot;

use super::{Header, HeaderProvider};
use crate::error::{Error, contain};
use crate::runtime::Workers;
use crate::source::Source;

/// What a [`Fetcher`](crate::Fetcher) is asked for.
#[derive(Clone)]
pub struct FetchRequest {
    source: Source,
    headers: Vec<Header>,
    provider: Option<Arc<dyn HeaderProvider>>,
    validator: Option<String>,
    allowed_origins: Option<Arc<[String]>>,
    timeout: Option<Duration>,
    cache_lifetime: Option<Duration>,
    media_types: Arc<[String]>,
    workers: Option<Arc<dyn Workers>>,
}

impl FetchRequest {
    /// A bare request, to test a fetcher without a loader.
    pub fn new(source: impl Into<Source>) -> Self {
        Self {
            source: source.into(),
            headers: Vec::new(),
            provider: None,
            validator: None,
            allowed_origins: None,
            timeout: None,
            cache_lifetime: None,
            media_types: Arc::default(),
            workers: None,
        }
    }

    /// Adds a header.
    #[must_use]
    pub fn with_header(mut self, header: impl Into<Header>) -> Self {
        self.headers.push(header.into());
        self
    }

    /// Sets the [`validator`](Self::validator).
    #[must_use]
    pub fn with_validator(self, validator: Option<String>) -> Self {
        Self { validator, ..self }
    }

    /// Sets the [`cache_lifetime`](Self::cache_lifetime).
    #[must_use]
    pub fn with_cache_lifetime(self, cache_lifetime: Option<Duration>) -> Self {
        Self { cache_lifetime, ..self }
    }

    /// Sets the [`timeout`](Self::timeout).
    #[must_use]
    pub fn with_timeout(self, timeout: Option<Duration>) -> Self {
        Self { timeout, ..self }
    }

    /// Sets the [`media_types`](Self::media_types).
    #[must_use]
    pub fn with_media_types(self, media_types: impl Into<Arc<[String]>>) -> Self {
        Self { media_types: media_types.into(), ..self }
    }

    /// Asks for another source with the same headers, for a fetcher that wraps another.
    #[must_use]
    pub fn with_source(self, source: impl Into<Source>) -> Self {
        Self { source: source.into(), ..self }
    }

    pub(crate) fn with_provider(self, provider: Option<Arc<dyn HeaderProvider>>) -> Self {
        Self { provider, ..self }
    }

    pub(crate) fn with_allowed_origins(self, allowed_origins: Option<Arc<[String]>>) -> Self {
        Self { allowed_origins, ..self }
    }

    pub(crate) fn with_workers(self, workers: Arc<dyn Workers>) -> Self {
        Self { workers: Some(workers), ..self }
    }

    pub(crate) fn own_headers(&self) -> &[Header] {
        &self.headers
    }

    /// The source to fetch.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The caller's headers. Its provider's replace those of the same name.
    pub async fn headers(&self) -> Result<Vec<Header>, Error> {
        let mut headers = self.headers.clone();
        if let Some(provider) = &self.provider {
            let provided = provider.headers(&self.source).await?;
            headers.retain(|old| {
                !provided.iter().any(|new| new.name().eq_ignore_ascii_case(old.name()))
            });
            headers.extend(provided);
        }
        Ok(headers)
    }

    /// The [`Freshness::validator`](crate::Freshness::validator) of a stale cached copy. If it still
    /// holds, answer [`Fetched::Unchanged`](crate::Fetched::Unchanged).
    pub fn validator(&self) -> Option<&str> {
        self.validator.as_deref()
    }

    /// Whether a redirect may lead to `origin`, written as browsers do: `https://example.org`, with
    /// a port only if it is not the scheme's own. All may, unless the URL came from a web view's page.
    pub fn allows_origin(&self, origin: &str) -> bool {
        self.allowed_origins.as_ref().is_none_or(|all| all.iter().any(|allowed| allowed == origin))
    }

    /// How long to wait for a connection, and for each next byte, in place of the fetcher's own
    /// timeouts.
    pub fn timeout(&self) -> Option<Duration> {
        self.timeout
    }

    /// The request's own lifetime for a cached copy. The loader applies it. It matters only to a
    /// fetcher that may answer [`Unchanged`](crate::Fetched::Unchanged) without asking its server.
    pub fn cache_lifetime(&self) -> Option<Duration> {
        self.cache_lifetime
    }

    /// The [media types](crate::Decoder::media_types) of the loader's decoders, for a server that
    /// offers a choice.
    pub fn media_types(&self) -> &[String] {
        &self.media_types
    }

    /// Runs blocking work, such as a file read, on threads that the loader keeps for fetchers. Once
    /// begun it runs to its end, even if the fetch is cancelled. Without a loader it runs in place.
    pub async fn unblock<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Error> {
        let Some(workers) = &self.workers else { return work() };
        let (sender, receiver) = oneshot::channel();
        workers.run(Box::new(move || {
            if !sender.is_canceled() {
                let _ = sender.send(contain("a fetcher", work));
            }
        }));
        receiver.await.unwrap_or_else(|_| Err(Error::cancelled()))
    }
}

impl fmt::Debug for FetchRequest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FetchRequest").field("source", &self.source).finish_non_exhaustive()
    }
}
