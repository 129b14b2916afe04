//! The [`ChainCaching`] type.

use std::time::{Duration, SystemTime};

use alight_core::{FetchRequest, Freshness, Header};

use super::freshness::{self, Directives, shorter};
use super::stored::StoredResponse;
use super::validator::Validator;
use super::variant::Variant;
use crate::http::headers::{is_named, list};
use crate::http::request::HttpRequest;
use crate::http::response::HttpResponse;

/// The caching decisions of one fetch, from its first request through every redirect.
pub(in crate::http) struct ChainCaching {
    /// The loader's text for its stale copy, until a server answers wrongly about it.
    stored: Option<String>,
    /// The request's own, which replaces that of the stored response.
    own_lifetime: Option<Duration>,
    /// The shortest lifetime of the redirects so far.
    redirect_lifetime: Option<Duration>,
    /// How old a copy the caller's `Cache-Control` or `Pragma` accepts.
    max_age: Option<Duration>,
    no_store: bool,
    /// The headers that are left out of a [`Variant`].
    constant_headers: Vec<&'static str>,
}

impl ChainCaching {
    pub(in crate::http) fn new(request: &FetchRequest, caller_headers: &[Header]) -> Self {
        let directives = Directives::of(list(caller_headers, "cache-control"));
        let has_pragma = list(caller_headers, "pragma").any(|item| item == "no-cache");
        let always_ask = directives.has("no-cache") || directives.is_empty() && has_pragma;
        // Most CDNs vary on these. Unless the caller sets them they are the same in every request,
        // and a body is stored with its compression undone.
        let mut constant_headers = vec!["accept", "origin"];
        constant_headers.retain(|name| !caller_headers.iter().any(|own| is_named(own, name)));
        constant_headers.push("accept-encoding");
        Self {
            stored: request.validator().map(String::from),
            own_lifetime: request.cache_lifetime(),
            redirect_lifetime: None,
            max_age: if always_ask { Some(Duration::ZERO) } else { directives.max_age() },
            no_store: directives.has("no-store"),
            constant_headers,
        }
    }

    /// The loader's new freshness, if the stored response answers `request` and is still fresh.
    pub(in crate::http) fn reuse(
        &self,
        request: &HttpRequest,
        url_hash: &str,
    ) -> Option<Freshness> {
        let stored = self.stored_response(url_hash)?;
        let age = stored.age(SystemTime::now());
        let is_fresh = shorter(self.own_lifetime.or(stored.lifetime), self.max_age)
            .is_none_or(|limit| age < limit);
        if !is_fresh || !stored.variant.matches(request) {
            return None;
        }
        let mut freshness = Freshness::default();
        let left = stored.lifetime.map(|lifetime| lifetime.saturating_sub(age));
        freshness.lifetime = shorter(left, self.cap(&stored.variant));
        freshness.no_store = self.no_store;
        Some(freshness)
    }

    /// What `request` can be made conditional on. A date does not tell variants apart.
    pub(in crate::http) fn validator(
        &self,
        request: &HttpRequest,
        url_hash: &str,
    ) -> Option<Validator> {
        match self.stored_response(url_hash) {
            Some(StoredResponse { validator, variant, .. }) => {
                validator.filter(|validator| validator.is_etag() || variant.matches(request))
            }
            None => Validator::parse(self.stored.as_ref()?, url_hash),
        }
    }

    /// After a 304 that is about some other version.
    pub(in crate::http) fn forget_stored(&mut self) {
        self.stored = None;
    }

    /// Where a redirect led is not stored, so one that varies is asked for each time.
    pub(in crate::http) fn note_redirect(&mut self, redirect: &HttpResponse) {
        let lifetime = match self.varied_names(redirect).is_empty() {
            true => freshness::of(redirect, SystemTime::now()).lifetime,
            false => Some(Duration::ZERO),
        };
        self.redirect_lifetime = shorter(self.redirect_lifetime, lifetime);
    }

    /// The loader's freshness for a new body, whose response alone has the freshness `own`.
    pub(in crate::http) fn store(
        &self,
        request: &HttpRequest,
        url_hash: &str,
        response: &HttpResponse,
        own: Freshness,
    ) -> Freshness {
        let variant = Variant::new(self.varied_names(response), request);
        self.settle(url_hash, own, variant, Validator::of(response, url_hash))
    }

    /// The loader's freshness after a 304 to `asked`. What the 304 leaves out stays as it was.
    pub(in crate::http) fn renew(
        &self,
        request: &HttpRequest,
        url_hash: &str,
        response: &HttpResponse,
        asked: Validator,
    ) -> Freshness {
        let mut own = freshness::of(response, SystemTime::now());
        let mut names = self.varied_names(response);
        match self.stored_response(url_hash) {
            Some(stored) => {
                own.lifetime = own.lifetime.or(stored.lifetime);
                if names.is_empty() {
                    names = stored.variant.names;
                }
            }
            None if own.lifetime.is_some() => {}
            // Only the loader knows the earlier lifetime, which a redirect must not lengthen.
            None => {
                let cap = self.cap(&Variant::new(names, request));
                own.lifetime = cap.filter(Duration::is_zero);
                own.no_store |= self.no_store;
                return own;
            }
        }
        self.settle(url_hash, own, Variant::new(names, request), Some(asked))
    }

    fn settle(
        &self,
        url_hash: &str,
        mut freshness: Freshness,
        variant: Variant,
        validator: Option<Validator>,
    ) -> Freshness {
        let lifetime = freshness.lifetime;
        let cap = self.cap(&variant);
        freshness.lifetime = shorter(lifetime, cap);
        freshness.no_store |= self.no_store;
        freshness.validator = match cap {
            None => validator.map(|validator| validator.to_string()),
            Some(_) => {
                let url_hash = url_hash.into();
                let received = SystemTime::now();
                Some(
                    StoredResponse { url_hash, received, lifetime, variant, validator }.to_string(),
                )
            }
        };
        freshness
    }

    /// The longest that the loader may go without asking the fetcher, whatever the last hop allows.
    fn cap(&self, variant: &Variant) -> Option<Duration> {
        if variant.names.is_empty() { self.redirect_lifetime } else { Some(Duration::ZERO) }
    }

    fn stored_response(&self, url_hash: &str) -> Option<StoredResponse> {
        StoredResponse::parse(self.stored.as_ref()?, url_hash)
    }

    fn varied_names(&self, response: &HttpResponse) -> String {
        let matters = |name: &String| {
            http::HeaderName::try_from(name).is_ok() && !self.constant_headers.contains(&&**name)
        };
        response.list("vary").filter(matters).collect::<Vec<_>>().join(",")
    }
}
