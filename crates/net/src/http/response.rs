//! The [`HttpResponse`] type, and its body.

use std::fmt;
use std::pin::pin;
use std::time::Duration;

use alight_core::{Bytes, Error, async_trait};
use futures_util::future::select;

use super::alarm::Alarm;

/// The bytes of an [`HttpResponse`], as they arrive.
#[async_trait]
pub trait ResponseBody: Send {
    /// The next bytes, or `None` after the last. A connection that ends too early is an error.
    async fn chunk(&mut self) -> Result<Option<Bytes>, Error>;
}

/// What a server answered.
pub struct HttpResponse {
    pub(super) status: u16,
    headers: Vec<(String, Vec<u8>)>,
    pub(super) is_multiplexed: bool,
    pub(super) body: Box<dyn ResponseBody>,
}

impl HttpResponse {
    /// A response whose body is still arriving.
    pub fn new(status: u16, body: impl ResponseBody + 'static) -> Self {
        Self { status, headers: Vec::new(), is_multiplexed: false, body: Box::new(body) }
    }

    /// A response whose body is all here.
    pub fn whole(status: u16, body: impl Into<Bytes>) -> Self {
        Self::new(status, WholeBody(Some(body.into())))
    }

    /// Adds a header. A name may come more than once.
    #[must_use]
    pub fn with_header(mut self, name: impl Into<String>, value: impl AsRef<[u8]>) -> Self {
        self.headers.push((name.into(), value.as_ref().trim_ascii().to_vec()));
        self
    }

    /// Removes every header of this name.
    #[must_use]
    pub fn without_header(mut self, name: &str) -> Self {
        self.headers.retain(|(own, _)| !own.eq_ignore_ascii_case(name));
        self
    }

    /// Replaces the status.
    #[must_use]
    pub fn with_status(self, status: u16) -> Self {
        Self { status, ..self }
    }

    /// Says whether it came over HTTP/2 or later, so that the loader may run more downloads from
    /// its origin at once. Default: `false`.
    #[must_use]
    pub fn with_multiplexed(self, is_multiplexed: bool) -> Self {
        Self { is_multiplexed, ..self }
    }

    /// The status code.
    pub fn status(&self) -> u16 {
        self.status
    }

    /// The names and values of all headers, in order.
    pub fn headers(&self) -> impl Iterator<Item = (&str, &[u8])> {
        self.headers.iter().map(|(name, value)| (&name[..], &value[..]))
    }

    /// The first header of this name, in any letter case, that is text.
    pub fn header(&self, name: &str) -> Option<&str> {
        self.raw_headers(name).find_map(|value| str::from_utf8(value).ok())
    }

    /// Ends a response whose body is not wanted. Unlike dropping it, this reads a small body that
    /// comes promptly, so that the connection can carry the next request.
    pub async fn discard(mut self) {
        // Past either, a new connection costs less than the wait.
        const MOST_BYTES: u64 = 64 << 10;
        const LONGEST: Duration = Duration::from_millis(300);
        let is_worth_reading = match self.declared_length() {
            _ if self.is_multiplexed || self.list("connection").any(|item| item == "close") => {
                false
            }
            Some(length) => (1..=MOST_BYTES).contains(&length),
            None => self.is_chunked(),
        };
        let mut alarm = Alarm::default();
        if is_worth_reading && let Ok(ring) = alarm.set(LONGEST) {
            let read = async {
                let mut received = 0;
                while received <= MOST_BYTES
                    && let Ok(Some(chunk)) = self.body.chunk().await
                {
                    received += chunk.len().max(1) as u64;
                }
            };
            select(pin!(read), ring).await;
        }
    }

    pub(super) fn declared_length(&self) -> Option<u64> {
        let has_length = self.status != 204 && !self.is_chunked();
        self.list("content-length").next()?.parse().ok().filter(|_| has_length)
    }

    fn is_chunked(&self) -> bool {
        self.list("transfer-encoding").any(|coding| coding == "chunked")
    }

    pub(super) fn raw_headers<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a [u8]> {
        self.headers()
            .filter(move |(own, _)| own.eq_ignore_ascii_case(name))
            .map(|(_, value)| value)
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

/// A body that comes as one chunk.
struct WholeBody(Option<Bytes>);

#[async_trait]
impl ResponseBody for WholeBody {
    async fn chunk(&mut self) -> Result<Option<Bytes>, Error> {
        Ok(self.0.take())
    }
}
