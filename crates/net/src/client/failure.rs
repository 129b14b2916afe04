//! The clients' errors, in our words.

use std::error::Error as StdError;
use std::io;
use std::iter::successors;
use std::time::Duration;

use alight_core::{Error, ErrorKind};

use crate::errors::CANNOT_CONNECT;

/// How far an exchange had come.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Phase {
    Connecting,
    Reading,
}

pub(super) fn no_connection(timeout: Duration) -> Error {
    Error::new(ErrorKind::Timeout, format!("timed out: no connection within {timeout:?}"))
}

/// `cause` must hold no URL.
pub(super) fn broken(phase: Phase, cause: impl StdError + Send + Sync + 'static) -> Error {
    let deepest = successors(Some(&cause as &dyn StdError), |error| below(*error)).last();
    let deepest = deepest.unwrap_or(&cause);
    let error = match phase {
        Phase::Connecting if is_tls(deepest) => {
            Error::new(ErrorKind::Tls, format!("the secure connection was refused: {deepest}"))
        }
        Phase::Connecting => Error::new(ErrorKind::Network, format!("{CANNOT_CONNECT}: {deepest}")),
        Phase::Reading => {
            Error::new(ErrorKind::Network, format!("the connection failed: {deepest}"))
        }
    };
    error.with_cause(cause)
}

#[cfg(feature = "reqwest")]
pub(super) fn is_abrupt_close(cause: &(dyn StdError + 'static)) -> bool {
    let mut io_errors = successors(Some(cause), |error| below(*error))
        .filter_map(|error| error.downcast_ref::<io::Error>());
    io_errors.any(|error| error.kind() == io::ErrorKind::UnexpectedEof)
}

/// reqwest does not hand out the code of an HTTP/2 error, so this one is known by its words.
#[cfg(feature = "reqwest")]
pub(super) fn demands_http1(cause: &(dyn StdError + 'static)) -> bool {
    let deepest = successors(cause.source(), |error| below(*error)).last();
    deepest.is_some_and(|error| error.to_string().contains("requires HTTP/1.1"))
}

/// An I/O error's `source` skips the error that it wraps.
fn below<'a>(error: &'a (dyn StdError + 'static)) -> Option<&'a (dyn StdError + 'static)> {
    match error.downcast_ref::<io::Error>() {
        Some(wrapper) => wrapper.get_ref().map(|inner| inner as _),
        None => error.source(),
    }
}

#[cfg(feature = "tls")]
fn is_tls(error: &(dyn StdError + 'static)) -> bool {
    error.is::<rustls::Error>()
}

#[cfg(not(feature = "tls"))]
fn is_tls(_: &(dyn StdError + 'static)) -> bool {
    false
}
