//! The errors that a JPEG file can cause.

use alight_core::{Error, ErrorKind};

use crate::fault;

pub(super) fn truncated() -> Error {
    fault::truncated("JPEG")
}

pub(super) fn corrupt(what: &str) -> Error {
    fault::corrupt("JPEG", what)
}

pub(super) fn unsupported(form: &str) -> Error {
    Error::new(ErrorKind::Unsupported, format!("a JPEG with {form} is not supported"))
}
