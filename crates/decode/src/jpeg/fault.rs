//! The errors that a JPEG file can cause.

use alight_core::{Error, ErrorKind};

pub(super) fn truncated() -> Error {
    Error::new(ErrorKind::Truncated, "the JPEG is truncated: its pixel data ends early")
}

pub(super) fn corrupt(what: &str) -> Error {
    Error::new(ErrorKind::Corrupt, format!("the JPEG is corrupt: {what}"))
}

pub(super) fn unsupported(form: &str) -> Error {
    Error::new(ErrorKind::Unsupported, format!("a JPEG with {form} is not supported"))
}
