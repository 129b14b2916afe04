//! How long a response may be reused by a private cache (RFC 9111).

use std::time::{Duration, SystemTime};

use alight_core::Freshness;

use crate::http::response::HttpResponse;

/// For a response that speaks of caching but gives no lifetime, as with `private` alone.
const HEURISTIC_LIFETIME: Duration = Duration::from_secs(24 * 3600);

/// The lifetime and `no_store` of a response that arrives `now`.
pub(in crate::http) fn of(response: &HttpResponse, now: SystemTime) -> Freshness {
    let directives = Directives::of(response.list("cache-control"));
    let has_pragma = response.list("pragma").any(|item| item == "no-cache");
    let mut freshness = Freshness::default();
    freshness.no_store = directives.has("no-store");
    let always_ask = freshness.no_store
        || directives.has("no-cache")
        || response.list("vary").any(|name| name == "*")
        || directives.is_empty() && has_pragma;
    let stated = directives.max_age().or_else(|| until_expiry(response, now));
    // Of redirects only the permanent ones may be reused unasked (RFC 9110, 15.1).
    let needs_lifetime = matches!(response.status, 302 | 303 | 307)
        || directives.has("must-revalidate")
        || has_pragma;
    let whole = match stated {
        _ if always_ask => Some(Duration::ZERO),
        Some(stated) => Some(stated),
        None if needs_lifetime => Some(Duration::ZERO),
        // A 304 that gives no lifetime leaves the stored one in force.
        None if response.status == 304 => None,
        None if directives.is_empty() || directives.has("immutable") => None,
        None => Some(HEURISTIC_LIFETIME),
    };
    freshness.lifetime = whole.map(|whole| whole.saturating_sub(age(response)));
    freshness
}

/// The shorter of two lifetimes, where `None` is for ever.
pub(super) fn shorter(a: Option<Duration>, b: Option<Duration>) -> Option<Duration> {
    a.into_iter().chain(b).min()
}

/// The words of a `Cache-Control` header, in lower case.
pub(super) struct Directives(Vec<String>);

impl Directives {
    /// Hand-written headers also part the comma-separated `items` with semicolons or spaces.
    pub(super) fn of(items: impl Iterator<Item = String>) -> Self {
        let split = |item: String| {
            let item = item.split('=').map(str::trim).collect::<Vec<_>>().join("=");
            let words = item.split([';', ' ', '\t']).filter(|word| !word.is_empty());
            words.map(String::from).collect::<Vec<_>>()
        };
        Self(items.flat_map(split).collect())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn has(&self, wanted: &str) -> bool {
        self.0.iter().any(|directive| directive == wanted)
    }

    /// A value that makes no sense counts as zero.
    pub(super) fn max_age(&self) -> Option<Duration> {
        let values = self.0.iter().filter_map(|directive| directive.strip_prefix("max-age"));
        values.map(|value| seconds(value.trim_matches(['=', '"'])).unwrap_or_default()).min()
    }
}

/// Measured by the server's clock alone where it can be, since a device's is often wrong.
fn until_expiry(response: &HttpResponse, now: SystemTime) -> Option<Duration> {
    response.raw_headers("expires").next()?;
    let sent = date(response, "date").unwrap_or(now);
    let left = date(response, "expires").and_then(|expires| expires.duration_since(sent).ok());
    Some(left.unwrap_or_default())
}

fn age(response: &HttpResponse) -> Duration {
    response.list("age").next().and_then(|age| seconds(&age)).unwrap_or_default()
}

/// A number too large to hold counts as about 136 years.
pub(in crate::http) fn seconds(text: &str) -> Option<Duration> {
    let is_number = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then(|| Duration::from_secs(text.parse().unwrap_or(u32::MAX).into()))
}

pub(in crate::http) fn date(response: &HttpResponse, name: &'static str) -> Option<SystemTime> {
    httpdate::parse_http_date(response.header(name)?).ok()
}
