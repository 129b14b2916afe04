//! How long a body stays right, and how to ask whether it still is.

use std::time::Duration;

/// What a fetcher knows about how long a body may be reused. The default never expires.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Freshness {
    /// How long from now the body may be used without asking again; zero means ask every time.
    /// `None` means for ever or, on an unchanged body, as long as it was given before.
    pub lifetime: Option<Duration>,
    /// Text by which the fetcher can later tell whether the body has changed, such as an `ETag`.
    /// It is written to disk, so it must hold no URL or credential.
    pub validator: Option<String>,
    /// Keeps the body, and every picture made from it, out of all caches.
    pub no_store: bool,
}
