//! Where a fetch is on its way through redirects.

use alight_core::{Error, ErrorKind, FetchRequest};
use percent_encoding::{CONTROLS, percent_encode};
use url::Position;

use super::request::{HttpRequest, usable};
use super::response::HttpResponse;

/// The request for one URL of a chain of redirects, before cookies and conditions are added.
pub(super) struct Hop {
    request: HttpRequest,
    redirects: u32,
}

impl Hop {
    pub(super) fn first(request: HttpRequest) -> Self {
        Self { request, redirects: 0 }
    }

    pub(super) fn is_first(&self) -> bool {
        self.redirects == 0
    }

    /// Moves on to where a redirect leads. A header that was left behind never comes back.
    pub(super) fn follow(
        &mut self,
        response: &HttpResponse,
        limit: u32,
        asked: &FetchRequest,
    ) -> Result<(), Error> {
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
        let to = usable(self.request.url.join(&location)).map_err(|fault| {
            refuse(format!("the server's redirect cannot be followed: {fault}"))
        })?;
        if !asked.allows_origin(&to.origin().ascii_serialization()) {
            return Err(refuse("the server redirects to an origin that is not allowed".into()));
        }
        self.request.move_to(to);
        self.redirects += 1;
        Ok(())
    }

    pub(super) fn request(&self) -> HttpRequest {
        self.request.clone()
    }

    /// Names this URL without giving it away, since a validator means something only where it came
    /// from. The first URL's query is left out: the cache key has it, unless the caller said that
    /// it does not matter.
    pub(super) fn url_hash(&self) -> String {
        let end = if self.is_first() { Position::AfterPath } else { Position::AfterQuery };
        crate::fingerprint::of(self.request.url[..end].as_bytes())
    }
}
