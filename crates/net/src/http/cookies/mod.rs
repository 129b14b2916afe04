//! Cookies (RFC 6265): the [`CookieJar`] trait, and its part in an exchange.

mod chain_jar;

use alight_core::Error;

pub(super) use self::chain_jar::ChainJar;
use super::headers::is_named;
use super::request::HttpRequest;
use super::response::HttpResponse;

/// The application's own cookies, such as those of its API client or web view. See
/// [`HttpOptions::set_cookie_jar`](crate::HttpOptions::set_cookie_jar).
///
/// It is asked at each hop of a redirect, and decides which cookie goes where. Neither method may
/// block. Its cookies are not part of the cache key.
pub trait CookieJar: Send + Sync {
    /// The value of the `Cookie` header for `url`, such as `a=1; b=2`.
    fn cookies(&self, url: &str) -> Option<String>;

    /// Takes the value of one `Set-Cookie` header that came from `url`.
    fn store(&self, url: &str, set_cookie: &str);
}

/// Adds the jar's cookies to the caller's, in place of those with the same names.
pub(super) fn attach(jar: &dyn CookieJar, request: &mut HttpRequest) -> Result<(), Error> {
    let Some(from_jar) = jar.cookies(request.url()).filter(|text| !text.is_empty()) else {
        return Ok(());
    };
    let name = |pair: &str| pair.split('=').next().unwrap_or_default().trim().to_owned();
    let replaced: Vec<String> = from_jar.split(';').map(name).collect();
    let given = request.headers.iter().filter(|header| is_named(header, "Cookie"));
    let kept = given.flat_map(|header| header.value().split(';')).map(str::trim);
    let kept = kept.filter(|pair| !pair.is_empty() && !replaced.contains(&name(pair)));
    let all = kept.chain([&*from_jar]).collect::<Vec<_>>().join("; ");
    request.set_header(("Cookie", all))
}

pub(super) fn collect(jar: &dyn CookieJar, url: &str, response: &HttpResponse) {
    let values = response.raw_headers("set-cookie").filter_map(|value| str::from_utf8(value).ok());
    values.for_each(|value| jar.store(url, value));
}
