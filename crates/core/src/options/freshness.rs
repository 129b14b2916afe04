//! What a request's options say about the age of a cached picture.

use std::time::Duration;

use super::RequestOptions;
use crate::version::AgeRule;

/// The request's `cache_lifetime`, and the bound that its own `Cache-Control` or `Pragma` header sets.
pub(crate) fn age_rule(options: &RequestOptions) -> AgeRule {
    let is_about_caching = |name: &str| {
        name.eq_ignore_ascii_case("cache-control") || name.eq_ignore_ascii_case("pragma")
    };
    let headers = options.headers.iter().filter(|header| is_about_caching(header.name()));
    let directives = headers.flat_map(|header| header.value().split(','));
    AgeRule { lifetime: options.cache_lifetime, max_age: directives.filter_map(max_age).min() }
}

fn max_age(directive: &str) -> Option<Duration> {
    let (name, value) = directive.split_once('=').unwrap_or((directive, ""));
    match name.trim().to_ascii_lowercase().as_str() {
        "no-cache" | "no-store" => Some(Duration::ZERO),
        "max-age" => value.trim().trim_matches('"').parse().ok().map(Duration::from_secs),
        _ => None,
    }
}
