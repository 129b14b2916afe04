//! The errors that formats share.

use std::fmt::Display;

use alight_core::{Error, ErrorKind};

pub(crate) fn truncated(what: &str) -> Error {
    Error::new(ErrorKind::Truncated, format!("the {what} is truncated: its data ends early"))
}

pub(crate) fn corrupt(what: &str, detail: impl Display) -> Error {
    Error::new(ErrorKind::Corrupt, format!("the {what} is damaged: {detail}"))
}

/// For a legal form that no decoder here reads.
#[cfg(any(feature = "avif", feature = "heic", feature = "tiff"))]
pub(crate) fn unsupported(what: &str, form: impl Display) -> Error {
    Error::new(ErrorKind::Unsupported, format!("the {what} has {form}, which is not supported"))
}

/// Runs a codec that is known to panic on some damaged data. After an error it must not be used again.
#[cfg(any(feature = "avif", feature = "heic", feature = "jxl"))]
pub(crate) fn guarded<T>(what: &str, codec: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(codec))
        .unwrap_or_else(|_| Err(corrupt(what, "its codec cannot follow the pixel data")))
}
