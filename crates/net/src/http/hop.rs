//! Where a fetch is on its way through redirects.

use alight_core::{Error, ErrorKind, Header};
use percent_encoding::{CONTROLS, percent_encode};
use url::{Position, Url};

use super::headers::may_leave_origin;
use super::transport::{HttpRequest, HttpResponse};

pub(super) struct Hop {
    request: HttpRequest,
    redirects: u32,
}

impl Hop {
    pub(super) fn first(url: &str, headers: Vec<Header>) -> Result<Self, Error> {
        let url = usable(Url::parse(url)).map_err(|fault| {
            Error::new(ErrorKind::InvalidInput, format!("the URL cannot be used: {fault}"))
        })?;
        Ok(Self::new(HttpRequest { url, headers }, 0))
    }

    fn new(mut request: HttpRequest, redirects: u32) -> Self {
        request.move_credentials_to("Authorization");
        request.url.set_fragment(None);
        Self { request, redirects }
    }

    /// The hop that a redirect leads to. A header that was left behind never comes back.
    pub(super) fn follow(self, response: &HttpResponse, limit: u32) -> Result<Self, Error> {
        let refuse = |message| Error::new(ErrorKind::Redirect, message);
        if self.redirects >= limit {
            return Err(refuse(format!("the server redirects in a loop, or over {limit} times")));
        }
        let location = response.raw_headers("location").find(|location| !location.is_empty());
        let location = location.ok_or_else(|| {
            let status = response.status;
            refuse(format!("the server's {status} redirect has no Location")).with_status(status)
        })?;
        let location = match str::from_utf8(location) {
            Ok(text) => text.into(),
            Err(_) => percent_encode(location, CONTROLS).to_string(),
        };
        let HttpRequest { url: from, mut headers } = self.request;
        let to = usable(from.join(&location)).map_err(|fault| {
            refuse(format!("the server's redirect cannot be followed: {fault}"))
        })?;
        if to.origin() != from.origin() {
            headers.retain(may_leave_origin);
        }
        Ok(Self::new(HttpRequest { url: to, headers }, self.redirects + 1))
    }

    pub(super) fn request(&self, conditions: impl IntoIterator<Item = Header>) -> HttpRequest {
        let mut request = self.request.clone();
        request.headers.extend(conditions);
        request
    }

    /// Names this URL without giving it away, since a validator means something only where it came
    /// from. The first URL's query is left out: the cache key has it, unless the caller said that
    /// it does not matter.
    pub(super) fn place(&self) -> String {
        let end = if self.redirects == 0 { Position::AfterPath } else { Position::AfterQuery };
        crate::fingerprint::of(self.request.url[..end].as_bytes())
    }
}

/// The fault never quotes the URL.
fn usable(parsed: Result<Url, url::ParseError>) -> Result<Url, String> {
    let url = parsed.map_err(|fault| fault.to_string())?;
    if !matches!(url.scheme(), "http" | "https") {
        return Err("only http and https are allowed".into());
    }
    http::Uri::try_from(&url[..Position::AfterQuery]).map_err(|fault| fault.to_string())?;
    Ok(url)
}
