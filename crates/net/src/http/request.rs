//! The [`HttpRequest`] type.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use alight_core::{Error, ErrorKind, Header, Source};
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use percent_encoding::percent_decode_str;
use url::{Position, Url};

use super::headers::{self, add_if_missing, is_named, may_leave_origin};

/// A `GET` request for a [`Transport`](crate::Transport) to send as it is.
#[derive(Clone)]
pub struct HttpRequest {
    pub(crate) url: Url,
    pub(crate) headers: Vec<Header>,
    pub(super) timeout: Option<Duration>,
    /// Set once a built-in transport has the request, even behind one that wraps it.
    pub(super) is_timed_by_transport: Arc<AtomicBool>,
}

impl HttpRequest {
    pub(super) fn new(
        url: &str,
        headers: Vec<Header>,
        timeout: Option<Duration>,
    ) -> Result<Self, Error> {
        let url = parse(url)?;
        let mut request = Self { url, headers, timeout, is_timed_by_transport: Arc::default() };
        request.clean_url();
        Ok(request)
    }

    /// An `http` or `https` URL in ASCII, without credentials or fragment.
    pub fn url(&self) -> &str {
        self.url.as_str()
    }

    /// The headers, each with a valid name and value.
    pub fn headers(&self) -> &[Header] {
        &self.headers
    }

    /// The value of the first header of this name, in any letter case.
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.iter().find(|header| is_named(header, name)).map(Header::value)
    }

    /// How long to wait for a connection, and for each next byte, if the load has a timeout of its
    /// own. It replaces the transport's timeouts.
    pub fn timeout(&self) -> Option<Duration> {
        self.timeout
    }

    /// Sends the request to another URL. If that has another origin, the headers that would not
    /// follow a redirect are removed.
    ///
    /// # Errors
    /// If it is not a valid `http` or `https` URL.
    pub fn set_url(&mut self, url: &str) -> Result<(), Error> {
        parse(url).map(|url| self.move_to(url))
    }

    /// Adds a header, in place of any of the same name.
    ///
    /// # Errors
    /// If HTTP forbids its name or value, or it is one that the loader owns, such as `Range`.
    pub fn set_header(&mut self, header: impl Into<Header>) -> Result<(), Error> {
        let header = header.into();
        headers::check(&header)?;
        self.remove_header(header.name());
        self.headers.push(header);
        Ok(())
    }

    /// Removes every header of this name.
    pub fn remove_header(&mut self, name: &str) {
        self.headers.retain(|header| !is_named(header, name));
    }

    /// The [`timeout`](Self::timeout), for a transport that then applies it.
    #[cfg(any(feature = "reqwest", feature = "ureq"))]
    pub(crate) fn claim_timeout(&self) -> Option<Duration> {
        self.is_timed_by_transport.store(true, Ordering::Relaxed);
        self.timeout
    }

    /// Gives this request a flag of its own, and returns a way to read it once it has been sent.
    pub(super) fn watch_claim(&mut self) -> impl Fn() -> bool + Send + Sync + use<> {
        self.is_timed_by_transport = Arc::default();
        let flag = self.is_timed_by_transport.clone();
        move || flag.load(Ordering::Relaxed)
    }

    pub(super) fn move_to(&mut self, url: Url) {
        if url.origin() != self.url.origin() {
            self.headers.retain(may_leave_origin);
        }
        self.url = url;
        self.clean_url();
    }

    fn clean_url(&mut self) {
        self.move_credentials_to("Authorization");
        self.url.set_fragment(None);
    }

    pub(crate) fn add_if_missing(&mut self, name: &str, value: &str) {
        add_if_missing(&mut self.headers, name, value);
    }

    /// Turns `user:password@` in the URL into this header.
    pub(crate) fn move_credentials_to(&mut self, header: &str) {
        let url = &mut self.url;
        if !url.username().is_empty() || url.password().is_some() {
            let pair = format!("{}:{}", url.username(), url.password().unwrap_or_default());
            let encoded = BASE64_STANDARD.encode(percent_decode_str(&pair).collect::<Vec<u8>>());
            // These fail only for a URL without a host.
            let _ = (url.set_username(""), url.set_password(None));
            self.add_if_missing(header, &format!("Basic {encoded}"));
        }
    }
}

impl fmt::Debug for HttpRequest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "HttpRequest({})", Source::url(self.url()))
    }
}

pub(super) fn parse(url: &str) -> Result<Url, Error> {
    usable(Url::parse(url)).map_err(|fault| {
        Error::new(ErrorKind::InvalidInput, format!("the URL cannot be used: {fault}"))
    })
}

/// The fault never quotes the URL.
pub(super) fn usable(parsed: Result<Url, url::ParseError>) -> Result<Url, String> {
    let url = parsed.map_err(|fault| fault.to_string())?;
    if !matches!(url.scheme(), "http" | "https") {
        return Err("only http and https are allowed".into());
    }
    http::Uri::try_from(&url[..Position::AfterQuery]).map_err(|fault| fault.to_string())?;
    Ok(url)
}
