//! What a status means.

use std::time::SystemTime;

use alight_core::{Error, ErrorKind};
use http::StatusCode;

use super::caching::{date, seconds};
use super::response::HttpResponse;

pub(super) fn is_redirect(response: &HttpResponse) -> bool {
    matches!(response.status, 300..=303 | 307 | 308)
}

/// Whether the same request without `Range` might succeed.
pub(super) fn may_be_about_the_range(response: &HttpResponse) -> bool {
    !matches!(response.status, 401 | 404 | 408 | 410 | 429 | 503 | 504)
}

/// The error for a response that brings no picture.
pub(super) fn refusal(response: &HttpResponse) -> Error {
    let status = response.status;
    let reason = StatusCode::from_u16(status).ok().and_then(|code| code.canonical_reason());
    let message = format!("the server answered {status} {}", reason.unwrap_or_default());
    let error = Error::new(ErrorKind::Status, message.trim_end()).with_status(status);
    let until_date = || {
        let now = date(response, "date").unwrap_or_else(SystemTime::now);
        Some(date(response, "retry-after")?.duration_since(now).unwrap_or_default())
    };
    match response.header("retry-after").and_then(seconds).or_else(until_date) {
        Some(delay) => error.with_retry_after(delay),
        None => error,
    }
}
