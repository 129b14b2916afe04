//! Errors that several parts give in the same words.

use std::io;
use std::time::Duration;

use alight_core::{Error, ErrorKind};

pub(crate) fn silence(timeout: Duration) -> Error {
    Error::new(ErrorKind::Timeout, format!("timed out: the server sent nothing for {timeout:?}"))
}

/// The system is out of threads, which passes.
pub(crate) fn no_thread(cause: io::Error) -> Error {
    Error::new(ErrorKind::Network, format!("cannot start a download: {cause}")).with_cause(cause)
}

pub(crate) fn wrong_source(wanted: &str) -> Error {
    Error::new(ErrorKind::Unsupported, format!("the source is not {wanted}"))
}

/// How the built-in clients begin an error that came before any request was sent.
pub(crate) const CANNOT_CONNECT: &str = "cannot connect";

pub(crate) fn is_broken_connection(error: &Error) -> bool {
    error.kind() == ErrorKind::Network && !error.message().starts_with(CANNOT_CONNECT)
}

/// Refuses a timeout of zero, and shortens one that would overflow when it is added to the time.
pub(crate) fn usable_timeout(name: &str, wanted: Duration) -> Result<Duration, Error> {
    const LONGEST: Duration = Duration::from_secs(20 * 24 * 3600);
    if wanted.is_zero() {
        return Err(Error::new(ErrorKind::InvalidInput, format!("{name} must be more than zero")));
    }
    Ok(wanted.min(LONGEST))
}
