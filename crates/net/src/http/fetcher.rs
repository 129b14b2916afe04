//! The [`HttpFetcher`] type.

use std::fmt;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use alight_core::{Body, Error, ErrorKind, FetchRequest, Fetched, Fetcher, Source, async_trait};

use super::download::Download;
use super::hop::Hop;
use super::options::HttpOptions;
use super::resume::Resume;
use super::transport::Transport;
use super::validator::Validator;
use super::watchdog::TimedTransport;
use super::{freshness, headers, status};
use crate::errors::is_broken_connection;

/// Fetches `http` and `https` URLs through a [`Transport`].
///
/// It reads URLs as a browser does, follows redirects without leaking headers, revalidates, resumes
/// interrupted bodies and undoes gzip.
pub struct HttpFetcher {
    transport: Arc<dyn Transport>,
    user_agent: String,
    max_redirects: u32,
}

impl HttpFetcher {
    /// A fetcher that follows `options`, of which the proxy and the certificates are up to the transport.
    pub fn new(transport: Arc<dyn Transport>, options: &HttpOptions) -> Self {
        let transport = match transport.has_timeouts() {
            true => transport,
            false => Arc::new(TimedTransport::new(transport, options)),
        };
        Self {
            transport,
            user_agent: options.user_agent.clone(),
            max_redirects: options.max_redirects,
        }
    }

    async fn first_hop(&self, request: &FetchRequest) -> Result<Hop, Error> {
        let mut all = request.headers().await?;
        headers::add_if_missing(&mut all, "User-Agent", &self.user_agent);
        // No format is named, since the decoders are not known here.
        headers::add_if_missing(&mut all, "Accept", "image/*,*/*;q=0.8");
        // Pictures are compressed already, and only plain bytes can be resumed.
        headers::add_if_missing(&mut all, "Accept-Encoding", "identity");
        all.iter().try_for_each(headers::check)?;
        Hop::first(request.source().as_url().unwrap_or_default(), all)
    }
}

#[async_trait]
impl Fetcher for HttpFetcher {
    fn handles(&self, source: &Source) -> bool {
        source.has_scheme("https") || source.has_scheme("http")
    }

    async fn fetch(&self, request: &FetchRequest, body: &mut Body) -> Result<Fetched, Error> {
        let mut hop = self.first_hop(request).await?;
        // Each is given up once a server answers it wrongly, and the request is sent again.
        let (mut kept, mut cached) = (body.resume_point(), request.validator());
        let (mut redirect_lifetime, mut has_broken) = (None, false);
        loop {
            let place = hop.place();
            let resume = kept.clone().and_then(|point| Resume::new(point, &place));
            let validator = cached.and_then(|text| Validator::parse(text, &place));
            let is_ranged = resume.is_some();
            let conditions = resume.iter().flat_map(Resume::conditions);
            let conditions = conditions.chain(validator.as_ref().map(Validator::condition));
            let response = match self.transport.send(hop.request(conditions)).await {
                // One break is the network's doing. A second may be the server's answer to ranges.
                Err(error) if is_ranged && is_broken_connection(&error) => {
                    kept.take_if(|_| std::mem::replace(&mut has_broken, true));
                    continue;
                }
                outcome => outcome?,
            };
            let mut fresh = freshness::of(&response, SystemTime::now());
            match (response.status, validator) {
                _ if status::is_redirect(&response) => {
                    redirect_lifetime = freshness::shorter(redirect_lifetime, fresh.lifetime);
                    hop = hop.follow(&response, self.max_redirects)?;
                }
                (304, Some(asked)) if asked.is_contradicted_by(&response) => cached = None,
                (304, Some(_)) => {
                    // No lifetime here means the earlier one, which a redirect must not lengthen.
                    if fresh.lifetime.is_some() || redirect_lifetime == Some(Duration::ZERO) {
                        fresh.lifetime = freshness::shorter(fresh.lifetime, redirect_lifetime);
                    }
                    return Ok(Fetched::Unchanged(fresh));
                }
                (200..=299, _) => {
                    fresh.lifetime = freshness::shorter(fresh.lifetime, redirect_lifetime);
                    fresh.validator = Validator::of(&response, &place).map(|new| new.to_string());
                    match Download::new(response, resume)? {
                        Some(download) => {
                            return download
                                .run(body, &place, fresh)
                                .await
                                .map(|()| Fetched::Complete);
                        }
                        None if is_ranged => kept = None,
                        None => return Err(unasked_part()),
                    }
                }
                _ if is_ranged && status::may_be_about_the_range(&response) => kept = None,
                _ => return Err(status::refusal(&response)),
            }
        }
    }
}

fn unasked_part() -> Error {
    let message = "the body is truncated: the server answered 206 Partial Content unasked";
    Error::new(ErrorKind::Truncated, message).with_status(206).with_temporary(true)
}

impl fmt::Debug for HttpFetcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("HttpFetcher").field("user_agent", &self.user_agent).finish_non_exhaustive()
    }
}
