//! Telling one version of a resource from another.

use std::fmt;

use alight_core::Header;

use super::headers::is_valid_value;
use super::transport::HttpResponse;

const ETAG: &str = "etag";
const LAST_MODIFIED: &str = "last-modified";

/// An `ETag` or a `Last-Modified`. As text it is `PLACE HEADER VALUE`, which is stored on disk.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Validator {
    /// The [`place`](super::hop::Hop::place) that sent it.
    place: String,
    header: &'static str,
    pub(super) value: String,
}

impl Validator {
    pub(super) fn of(response: &HttpResponse, place: &str) -> Option<Self> {
        [ETAG, LAST_MODIFIED]
            .into_iter()
            .find_map(|name| Self::new(place, name, response.header(name)?))
    }

    /// Reads the stored text, if it came from `place`.
    pub(super) fn parse(text: &str, place: &str) -> Option<Self> {
        let (header, value) = text.strip_prefix(place)?.strip_prefix(' ')?.split_once(' ')?;
        Self::new(place, [ETAG, LAST_MODIFIED].into_iter().find(|&name| name == header)?, value)
    }

    fn new(place: &str, header: &'static str, value: &str) -> Option<Self> {
        const LONGEST: usize = 1024;
        let is_usable = (1..=LONGEST).contains(&value.len()) && is_valid_value(value);
        is_usable.then(|| Self { place: place.into(), header, value: value.into() })
    }

    pub(super) fn is_etag(&self) -> bool {
        self.header == ETAG
    }

    /// Asks for the body only if it has changed.
    pub(super) fn condition(&self) -> Header {
        Header::new(if self.is_etag() { "If-None-Match" } else { "If-Modified-Since" }, &self.value)
    }

    pub(super) fn is_repeated_by(&self, response: &HttpResponse) -> bool {
        response.header(self.header) == Some(&self.value)
    }

    /// Whether a 304 is about some other version. A compressing proxy may weaken a tag.
    pub(super) fn is_contradicted_by(&self, response: &HttpResponse) -> bool {
        let differs =
            |tag: &str| tag.trim_start_matches("W/") != self.value.trim_start_matches("W/");
        self.is_etag() && response.header(ETAG).is_some_and(differs)
    }
}

impl fmt::Display for Validator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.place, self.header, self.value)
    }
}
