//! How long a response may be reused by a private cache (RFC 9111), without heuristics.

use std::time::{Duration, SystemTime};

use alight_core::Freshness;

use super::transport::HttpResponse;

/// The lifetime and `no_store` of a response that arrives `now`.
pub(super) fn of(response: &HttpResponse, now: SystemTime) -> Freshness {
    let directives = directives(response);
    let has = |wanted: &str| directives.iter().any(|directive| directive == wanted);
    let mut freshness = Freshness::default();
    freshness.no_store = has("no-store");
    let always_ask = freshness.no_store
        || has("no-cache")
        || response.list("vary").any(|name| name == "*")
        || directives.is_empty() && response.list("pragma").any(|item| item == "no-cache");
    freshness.lifetime = if always_ask {
        Some(Duration::ZERO)
    } else {
        let whole = max_age(&directives).or_else(|| until_expiry(response, now));
        whole.map(|whole| whole.saturating_sub(age(response)))
    };
    freshness
}

/// The shorter of two lifetimes, where `None` is for ever.
pub(super) fn shorter(a: Option<Duration>, b: Option<Duration>) -> Option<Duration> {
    a.into_iter().chain(b).min()
}

/// Hand-written headers also part them with semicolons or spaces.
fn directives(response: &HttpResponse) -> Vec<String> {
    let split = |item: String| {
        let item = item.split('=').map(str::trim).collect::<Vec<_>>().join("=");
        let words = item.split([';', ' ', '\t']).filter(|word| !word.is_empty());
        words.map(String::from).collect::<Vec<_>>()
    };
    response.list("cache-control").flat_map(split).collect()
}

/// A value that makes no sense counts as zero.
fn max_age(directives: &[String]) -> Option<Duration> {
    let values = directives.iter().filter_map(|directive| directive.strip_prefix("max-age"));
    values.map(|value| seconds(value.trim_matches(['=', '"'])).unwrap_or_default()).min()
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
pub(super) fn seconds(text: &str) -> Option<Duration> {
    let is_number = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then(|| Duration::from_secs(text.parse().unwrap_or(u32::MAX).into()))
}

pub(super) fn date(response: &HttpResponse, name: &'static str) -> Option<SystemTime> {
    httpdate::parse_http_date(response.header(name)?).ok()
}
