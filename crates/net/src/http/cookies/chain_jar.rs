//! The [`ChainJar`] type.

use std::cmp::Reverse;
use std::time::SystemTime;

use parking_lot::Mutex;
use url::Url;

use super::CookieJar;
use crate::http::headers::is_valid_value;

/// What RFC 6265 asks a client to hold for one domain.
const MOST_COOKIES: usize = 50;
const LONGEST_COOKIE: usize = 4096;

/// The cookies of one chain of redirects, when the application has no jar.
///
/// A cookie goes back only to the host and port that set it, whatever its `Domain` says, so no list
/// of public suffixes is needed. The default ports of `http` and `https` count as one.
#[derive(Default)]
pub(in crate::http) struct ChainJar(Mutex<Vec<Cookie>>);

/// One `Set-Cookie` header, as far as it matters for the few seconds of a fetch.
struct Cookie {
    name: String,
    value: String,
    authority: String,
    path: String,
    is_secure: bool,
    /// The server sent it to delete the one before.
    is_expired: bool,
}

impl CookieJar for ChainJar {
    fn cookies(&self, url: &str) -> Option<String> {
        let all = self.0.lock();
        let url = Url::parse(all.first().map(|_| url)?).ok()?;
        let mut sent: Vec<_> = all.iter().filter(|cookie| cookie.goes_to(&url)).collect();
        sent.sort_by_key(|cookie| Reverse(cookie.path.len()));
        let pairs = sent.iter().map(|cookie| format!("{}={}", cookie.name, cookie.value));
        Some(pairs.collect::<Vec<_>>().join("; "))
    }

    fn store(&self, url: &str, set_cookie: &str) {
        let Some(new) = Url::parse(url).ok().and_then(|url| Cookie::parse(set_cookie, &url)) else {
            return;
        };
        let mut all = self.0.lock();
        all.retain(|old| old.identity() != new.identity());
        if !new.is_expired && all.len() < MOST_COOKIES {
            all.push(new);
        }
    }
}

impl Cookie {
    /// `None` if it is malformed, or is meant for a domain that `url` is not in.
    fn parse(text: &str, url: &Url) -> Option<Self> {
        let mut parts = text.split(';');
        let (name, value) = parts.next()?.split_once('=')?;
        let attributes: Vec<_> =
            parts.map(|part| part.split_once('=').unwrap_or((part, ""))).collect();
        let attribute = |wanted: &str| {
            let last =
                attributes.iter().rfind(|(name, _)| name.trim().eq_ignore_ascii_case(wanted));
            last.map(|(_, value)| value.trim())
        };
        let domain = attribute("domain").unwrap_or_default().trim_start_matches('.');
        let host = format!(".{}", url.host_str()?);
        let is_ours = domain.is_empty() || host.ends_with(&format!(".{}", domain.to_lowercase()));
        let folder = url.path().rsplit_once('/').map(|(folder, _)| folder);
        let default_path = folder.filter(|folder| !folder.is_empty()).unwrap_or("/");
        let is_expired = match attribute("max-age").and_then(|age| age.parse::<i64>().ok()) {
            Some(seconds) => seconds <= 0,
            None => attribute("expires").is_some_and(is_past),
        };
        let is_usable =
            !name.trim().is_empty() && text.len() <= LONGEST_COOKIE && is_valid_value(text);
        (is_ours && is_usable).then(|| Self {
            name: name.trim().into(),
            value: value.trim().into(),
            authority: url.authority().into(),
            path: attribute("path")
                .filter(|path| path.starts_with('/'))
                .unwrap_or(default_path)
                .into(),
            is_secure: attribute("secure").is_some(),
            is_expired,
        })
    }

    fn identity(&self) -> [&str; 3] {
        [&self.name, &self.authority, &self.path]
    }

    fn goes_to(&self, url: &Url) -> bool {
        let is_below =
            |rest: &str| rest.is_empty() || rest.starts_with('/') || self.path.ends_with('/');
        url.authority() == self.authority
            && url.path().strip_prefix(&self.path).is_some_and(is_below)
            && (!self.is_secure || url.scheme() == "https")
    }
}

/// Cookies often have dashes in a date where HTTP has spaces.
fn is_past(date: &str) -> bool {
    let parsed = httpdate::parse_http_date(date)
        .or_else(|_| httpdate::parse_http_date(&date.replace('-', " ")));
    parsed.is_ok_and(|date| date <= SystemTime::now())
}
