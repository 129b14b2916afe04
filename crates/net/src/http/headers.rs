//! Which request headers may be sent, and where.

use alight_core::{Error, ErrorKind, Header};
use http::{HeaderName, HeaderValue};

/// They would change the framing of the exchange, or which bytes come back.
const RESERVED: [&str; 8] = [
    "Content-Length",
    "Expect",
    "If-Modified-Since",
    "If-None-Match",
    "If-Range",
    "Range",
    "Transfer-Encoding",
    "Upgrade",
];

/// Refuses a header that could inject another. The error shows no value, which may be a secret.
pub(super) fn check(header: &Header) -> Result<(), Error> {
    let name = header.name();
    let message = if HeaderName::from_bytes(name.as_bytes()).is_err() {
        "a header's name is empty or has a character that HTTP forbids".into()
    } else if !is_valid_value(header.value()) {
        format!("the value of the header {name} has a line break or another control character")
    } else if RESERVED.iter().any(|reserved| is_named(header, reserved)) {
        format!("the header {name} is set by the loader and cannot be given")
    } else {
        return Ok(());
    };
    Err(Error::new(ErrorKind::InvalidInput, message))
}

pub(super) fn is_valid_value(value: &str) -> bool {
    HeaderValue::from_bytes(value.as_bytes()).is_ok()
}

pub(super) fn is_named(header: &Header, name: &str) -> bool {
    header.name().eq_ignore_ascii_case(name)
}

pub(super) fn add_if_missing(headers: &mut Vec<Header>, name: &str, value: &str) {
    if !value.is_empty() && !headers.iter().any(|header| is_named(header, name)) {
        headers.push(Header::new(name, value));
    }
}

pub(super) fn may_leave_origin(header: &Header) -> bool {
    let name = header.name().to_ascii_lowercase();
    header.follows_redirects()
        || matches!(&*name, "user-agent" | "referer" | "accept")
        || name.starts_with("accept-")
}

/// The comma-separated items of every header of this name, in lower case.
pub(super) fn list(headers: &[Header], name: &str) -> impl Iterator<Item = String> {
    let named = headers.iter().filter(move |header| is_named(header, name));
    named.flat_map(|header| header.value().split(',')).map(|item| item.trim().to_ascii_lowercase())
}
