//! Request headers, fixed or made when needed.

use std::fmt;

use async_trait::async_trait;

use crate::error::Error;
use crate::source::Source;

/// One request header. Its value is never printed.
#[derive(Clone, PartialEq, Eq)]
pub struct Header {
    name: String,
    value: String,
    follows_redirects: bool,
}

impl Header {
    /// A header that stays behind when a redirect leaves the origin, unless it is `User-Agent`,
    /// `Referer` or `Accept*`. A name or value that HTTP forbids fails the load.
    pub fn new(name: impl Into<String>, value: impl Into<String>) -> Self {
        Self { name: name.into(), value: value.into(), follows_redirects: false }
    }

    /// Sends the header to every origin that a redirect leads to.
    #[must_use]
    pub fn follow_redirects(self) -> Self {
        Self { follows_redirects: true, ..self }
    }

    /// The name, as given.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The value, as given.
    pub fn value(&self) -> &str {
        &self.value
    }

    /// Whether [`follow_redirects`](Self::follow_redirects) was called.
    pub fn follows_redirects(&self) -> bool {
        self.follows_redirects
    }
}

impl<N: Into<String>, V: Into<String>> From<(N, V)> for Header {
    fn from((name, value): (N, V)) -> Self {
        Self::new(name, value)
    }
}

impl fmt::Debug for Header {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Header").field("name", &self.name).finish_non_exhaustive()
    }
}

/// Makes headers when a download begins, for tokens that expire.
#[async_trait]
pub trait HeaderProvider: Send + Sync {
    /// Who is asking, such as an account id. Cache keys hold this instead of the headers, so that a
    /// new token keeps the cache and another account does not see it.
    fn identity(&self) -> String;

    /// The headers for one attempt. A cache hit never asks.
    async fn headers(&self, source: &Source) -> Result<Vec<Header>, Error>;
}
