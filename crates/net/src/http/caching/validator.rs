//! Telling one version of a resource from another.

use std::fmt;

use alight_core::Header;

use crate::http::headers::is_valid_value;
use crate::http::response::HttpResponse;

const ETAG: &str = "etag";
const LAST_MODIFIED: &str = "last-modified";

/// An `ETag` or a `Last-Modified`. As text it is `URL_HASH HEADER VALUE`, which is stored on disk.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::http) struct Validator {
    /// Of the hop that sent it.
    url_hash: String,
    header: &'static str,
    pub(in crate::http) value: String,
}

impl Validator {
    pub(in crate::http) fn of(response: &HttpResponse, url_hash: &str) -> Option<Self> {
        [ETAG, LAST_MODIFIED]
            .into_iter()
            .find_map(|name| Self::new(url_hash, name, response.header(name)?))
    }

    /// Reads the stored text, if it came from `url_hash`.
    pub(in crate::http) fn parse(text: &str, url_hash: &str) -> Option<Self> {
        let (header, value) = text.strip_prefix(url_hash)?.strip_prefix(' ')?.split_once(' ')?;
        Self::new(url_hash, [ETAG, LAST_MODIFIED].into_iter().find(|&name| name == header)?, value)
    }

    fn new(url_hash: &str, header: &'static str, value: &str) -> Option<Self> {
        const LONGEST: usize = 1024;
        let is_usable = (1..=LONGEST).contains(&value.len()) && is_valid_value(value);
        is_usable.then(|| Self { url_hash: url_hash.into(), header, value: value.into() })
    }

    pub(in crate::http) fn is_etag(&self) -> bool {
        self.header == ETAG
    }

    /// Asks for the body only if it has changed.
    pub(in crate::http) fn condition(&self) -> Header {
        Header::new(if self.is_etag() { "If-None-Match" } else { "If-Modified-Since" }, &self.value)
    }

    pub(in crate::http) fn is_repeated_by(&self, response: &HttpResponse) -> bool {
        response.header(self.header) == Some(&self.value)
    }

    /// Whether a 304 is about some other version. A compressing proxy may weaken a tag.
    pub(in crate::http) fn is_contradicted_by(&self, response: &HttpResponse) -> bool {
        let differs =
            |tag: &str| tag.trim_start_matches("W/") != self.value.trim_start_matches("W/");
        self.is_etag() && response.header(ETAG).is_some_and(differs)
    }
}

impl fmt::Display for Validator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.url_hash, self.header, self.value)
    }
}
