//! The [`Variant`] type.

use crate::http::headers::is_named;
use crate::http::request::HttpRequest;

/// Which of a resource's forms a response is: the request headers that its `Vary` names, and a
/// hash of the values that they had.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Variant {
    /// In lower case, parted by commas. It is empty if nothing varies.
    pub(super) names: String,
    pub(super) hash: String,
}

impl Variant {
    pub(super) fn new(names: String, request: &HttpRequest) -> Self {
        let mut values = String::new();
        for name in names.split(',') {
            for header in request.headers.iter().filter(|header| is_named(header, name)) {
                values.extend([name, ":", header.value().trim(), "\n"]);
            }
        }
        Self { names, hash: crate::fingerprint::of(values.as_bytes()) }
    }

    pub(super) fn matches(&self, request: &HttpRequest) -> bool {
        *self == Self::new(self.names.clone(), request)
    }
}
