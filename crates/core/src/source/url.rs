//! The little that the engine needs to know about a URL. Real parsing belongs to fetchers.

const SLASHES: [char; 2] = ['/', '\\'];

/// The scheme and what follows its colon. One letter is a Windows drive, not a scheme.
pub(super) fn split_scheme(url: &str) -> Option<(&str, &str)> {
    let (scheme, rest) = url.trim().split_once(':')?;
    let is_scheme = scheme.len() > 1
        && scheme.starts_with(|c: char| c.is_ascii_alphabetic())
        && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c));
    is_scheme.then_some((scheme, rest))
}

/// What follows the scheme, as slashes, host and path. Credentials and the query are left out.
fn split_location(rest: &str) -> (&str, &str, &str) {
    let (rest, query) = rest.split_at(rest.find(['?', '#']).unwrap_or(rest.len()));
    let location = rest.trim_start_matches(SLASHES);
    let slashes = &rest[..rest.len() - location.len()];
    let (authority, path) = location.split_at(location.find(SLASHES).unwrap_or(location.len()));
    // A password with an unescaped `/`, `?` or `#` makes its first part look like a port.
    let has_odd_port = authority
        .rsplit_once(':')
        .is_some_and(|(_, port)| !port.contains(['@', ']']) && port.parse::<u16>().is_err());
    if has_odd_port && (path.contains('@') || query.contains('@')) {
        return (slashes, "(malformed)", "");
    }
    (slashes, authority.rsplit('@').next().unwrap_or_default(), path)
}

/// The URL without credentials, query or fragment, and short enough for a message.
pub(super) fn redacted(url: &str) -> String {
    const LONGEST: usize = 200;
    let (scheme, rest) = match split_scheme(url) {
        Some((scheme, _)) if scheme.eq_ignore_ascii_case("data") => return "a data: URL".into(),
        Some((scheme, rest)) => (format!("{scheme}:"), rest),
        None => (String::new(), url.trim()),
    };
    let (slashes, host, path) = split_location(rest);
    let text = format!("{scheme}{slashes}{host}{path}");
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None if text.is_empty() => "an empty URL".into(),
        None => text,
    }
}

/// Scheme, host and port, by which downloads are limited.
pub(crate) fn origin_of(url: &str) -> String {
    let (scheme, rest) = split_scheme(url).unwrap_or(("", url));
    format!("{scheme}:{}", split_location(rest).1).to_ascii_lowercase()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn secrets_are_left_out() {
        for (url, shown) in [
            ("https://me:s3cret@example.org:8/a@2x.png?t=1#f", "https://example.org:8/a@2x.png"),
            ("https://me:s3/cret@example.org/a.png", "https://(malformed)"),
            ("https://me:s3?cret@example.org/a.png", "https://(malformed)"),
            ("http://[::1]/a@2x.png", "http://[::1]/a@2x.png"),
            ("example.org/a.png?token=1", "example.org/a.png"),
            ("DATA:image/png;base64,AAAA", "a data: URL"),
            ("", "an empty URL"),
        ] {
            assert_eq!(redacted(url), shown);
        }
    }

    #[test]
    fn an_origin_ignores_case_credentials_and_path() {
        assert_eq!(origin_of("HTTP://me@Example.org/a"), origin_of("http://example.org?b"));
        assert_ne!(origin_of("http://example.org:1/a"), origin_of("http://example.org:2/a"));
    }
}
