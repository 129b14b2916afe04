//! The [`Transport`] trait, and what it carries.

use std::fmt;

use alight_core::{Bytes, Error, Header, Source, async_trait};
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use percent_encoding::percent_decode_str;
use url::Url;

use super::headers::add_if_missing;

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
    /// which takes a thread for each running download. Default: `false`.
    fn has_timeouts(&self) -> bool {
        false
    }
}

/// The bytes of an [`HttpResponse`], as they arrive.
#[async_trait]
pub trait ResponseBody: Send {
    /// The next bytes, or `None` after the last. A connection that ends too early is an error.
    async fn chunk(&mut self) -> Result<Option<Bytes>, Error>;
}

/// A `GET` request for a [`Transport`] to send as it is.
#[derive(Clone)]
pub struct HttpRequest {
    pub(crate) url: Url,
    pub(crate) headers: Vec<Header>,
}

impl HttpRequest {
    /// An `http` or `https` URL in ASCII, without credentials or fragment.
    pub fn url(&self) -> &str {
        self.url.as_str()
    }

    /// The headers, each with a valid name and value.
    pub fn headers(&self) -> &[Header] {
        &self.headers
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

/// What a server answered.
pub struct HttpResponse {
    pub(super) status: u16,
    headers: Vec<(String, Vec<u8>)>,
    pub(super) body: Box<dyn ResponseBody>,
}

impl HttpResponse {
    /// A response whose body is still arriving.
    pub fn new(status: u16, body: impl ResponseBody + 'static) -> Self {
        Self { status, headers: Vec::new(), body: Box::new(body) }
    }

    /// A response whose body is all here.
    pub fn whole(status: u16, body: impl Into<Bytes>) -> Self {
        Self::new(status, Whole(Some(body.into())))
    }

    /// Adds a header. A name may come more than once.
    #[must_use]
    pub fn with_header(mut self, name: impl Into<String>, value: impl AsRef<[u8]>) -> Self {
        self.headers.push((name.into(), value.as_ref().trim_ascii().to_vec()));
        self
    }

    pub(super) fn raw_headers(&self, name: &'static str) -> impl Iterator<Item = &[u8]> {
        let named = self.headers.iter().filter(move |(own, _)| own.eq_ignore_ascii_case(name));
        named.map(|(_, value)| &value[..])
    }

    /// The first header of this name that is text.
    pub(super) fn header(&self, name: &'static str) -> Option<&str> {
        self.raw_headers(name).find_map(|value| str::from_utf8(value).ok())
    }

    /// The comma-separated items of every header of this name, in lower case.
    pub(super) fn list(&self, name: &'static str) -> impl Iterator<Item = String> {
        let items = self.raw_headers(name).flat_map(|value| value.split(|&byte| byte == b','));
        items.map(|item| String::from_utf8_lossy(item.trim_ascii()).to_ascii_lowercase())
    }
}

impl fmt::Debug for HttpResponse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "HttpResponse({})", self.status)
    }
}

struct Whole(Option<Bytes>);

#[async_trait]
impl ResponseBody for Whole {
    async fn chunk(&mut self) -> Result<Option<Bytes>, Error> {
        Ok(self.0.take())
    }
}
