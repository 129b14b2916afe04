//! The [`Fetch`] type.

use std::sync::Arc;
use std::time::SystemTime;

use alight_core::{Body, Error, ErrorKind, FetchRequest, Fetched};
use futures_util::FutureExt;

use super::caching::{self, ChainCaching, Validator};
use super::cookies::{self, ChainJar, CookieJar};
use super::download::Download;
use super::fetcher::HttpFetcher;
use super::hop::Hop;
use super::request::HttpRequest;
use super::response::HttpResponse;
use super::resume::Resume;
use super::{headers, negotiation, status};
use crate::errors::{is_broken_connection, usable_timeout};

/// One call of the fetcher: as many exchanges as it takes to get a body, or to confirm the stored one.
pub(super) struct Fetch<'a> {
    fetcher: &'a HttpFetcher,
    asked: &'a FetchRequest,
    hop: Hop,
    caching: ChainCaching,
    cookie_jar: Arc<dyn CookieJar>,
    ranges: Ranges,
}

/// How asking for the rest of a body has gone.
#[derive(Clone, Copy, PartialEq)]
enum Ranges {
    Allowed,
    /// One broken connection is the network's doing. A second may be the server's answer to ranges.
    BrokeOnce,
    /// The server answered wrongly, so the whole body is asked for.
    GivenUp,
}

impl<'a> Fetch<'a> {
    pub(super) async fn new(
        fetcher: &'a HttpFetcher,
        request: &'a FetchRequest,
    ) -> Result<Self, Error> {
        let mut all = request.headers().await?;
        let caching = ChainCaching::new(request, &all);
        headers::add_if_missing(&mut all, "User-Agent", &fetcher.user_agent);
        headers::add_if_missing(&mut all, "Accept", &negotiation::accept(request.media_types()));
        all.iter().try_for_each(headers::check)?;
        let timeout = request.timeout().map(|own| usable_timeout("timeout", own)).transpose()?;
        let url = request.source().as_url().unwrap_or_default();
        let hop = Hop::first(HttpRequest::new(url, all, timeout)?);
        let cookie_jar =
            fetcher.cookie_jar.clone().unwrap_or_else(|| Arc::new(ChainJar::default()));
        Ok(Self { fetcher, asked: request, hop, caching, cookie_jar, ranges: Ranges::Allowed })
    }

    pub(super) async fn run(mut self, body: &mut Body) -> Result<Fetched, Error> {
        loop {
            let change = self.fetcher.changes.next();
            match self.exchange(body).await {
                Ok(Some(fetched)) => return Ok(fetched),
                Ok(None) => {}
                // It was on the old network, and the loader's retries for this change are past.
                Err(error) if is_lost_connection(&error) && change.now_or_never().is_some() => {}
                Err(error) => return Err(error),
            }
        }
    }

    /// Asks the current hop once. `None` means that another exchange must follow.
    async fn exchange(&mut self, body: &mut Body) -> Result<Option<Fetched>, Error> {
        let url_hash = self.hop.url_hash();
        let mut request = self.hop.request();
        cookies::attach(&*self.cookie_jar, &mut request)?;
        if let Some(freshness) = self.caching.reuse(&request, &url_hash) {
            return Ok(Some(Fetched::Unchanged(freshness)));
        }
        let resume = Resume::of(body, &url_hash).filter(|_| self.ranges != Ranges::GivenUp);
        let is_ranged = resume.is_some();
        let validator = self.caching.validator(&request, &url_hash);
        let sent = self.conditional(&request, resume.as_ref(), validator.as_ref());
        let response = match self.fetcher.transport.send(sent).await {
            Err(error) if is_ranged && is_broken_connection(&error) => {
                let is_first = self.ranges == Ranges::Allowed;
                self.ranges = if is_first { Ranges::BrokeOnce } else { Ranges::GivenUp };
                return Ok(None);
            }
            outcome => outcome?,
        };
        if response.is_multiplexed && self.hop.is_first() {
            body.report_multiplexed();
        }
        cookies::collect(&*self.cookie_jar, request.url(), &response);
        match (response.status, validator) {
            (200..=299, _) => return self.download(&request, response, resume, body).await,
            (304, Some(asked)) if asked.is_contradicted_by(&response) => {
                self.caching.forget_stored();
            }
            (304, Some(asked)) => {
                let freshness = self.caching.renew(&request, &url_hash, &response, asked);
                return Ok(Some(Fetched::Unchanged(freshness)));
            }
            _ if status::is_redirect(&response) => {
                self.caching.note_redirect(&response);
                self.hop.follow(&response, self.fetcher.max_redirects, self.asked)?;
            }
            _ if is_ranged && status::may_be_about_the_range(&response) => {
                self.ranges = Ranges::GivenUp;
            }
            _ => {
                let refusal = status::refusal(&response);
                response.discard().await;
                return Err(refusal);
            }
        }
        response.discard().await;
        Ok(None)
    }

    /// `request`, with the headers that depend on what is here already.
    fn conditional(
        &self,
        request: &HttpRequest,
        resume: Option<&Resume>,
        validator: Option<&Validator>,
    ) -> HttpRequest {
        let mut sent = request.clone();
        let codings =
            negotiation::accept_encoding(self.asked.media_types(), &sent.url, resume.is_some());
        sent.add_if_missing("Accept-Encoding", codings);
        sent.headers.extend(resume.into_iter().flat_map(Resume::conditions));
        sent.headers.extend(validator.map(Validator::condition));
        sent
    }

    async fn download(
        &mut self,
        request: &HttpRequest,
        response: HttpResponse,
        resume: Option<Resume>,
        body: &mut Body,
    ) -> Result<Option<Fetched>, Error> {
        let is_ranged = resume.is_some();
        let own = caching::freshness_of(&response, SystemTime::now());
        let Some(download) = Download::new(response, resume)? else {
            self.ranges = Ranges::GivenUp;
            return if is_ranged { Ok(None) } else { Err(unasked_part()) };
        };
        let url_hash = self.hop.url_hash();
        let info = download.info(&url_hash, own, |response, own| {
            self.caching.store(request, &url_hash, response, own)
        });
        download.run(body, info).await.map(|()| Some(Fetched::Complete))
    }
}

fn is_lost_connection(error: &Error) -> bool {
    use ErrorKind::{Network, Timeout, Truncated};
    matches!(error.kind(), Network | Timeout | Truncated) && error.status().is_none()
}

fn unasked_part() -> Error {
    let message = "the body is truncated: the server answered 206 Partial Content unasked";
    Error::new(ErrorKind::Truncated, message).with_status(206).with_temporary(true)
}
