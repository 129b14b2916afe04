//! The two errors that every format has.

use std::fmt::Display;

use alight_core::{Error, ErrorKind};

pub(crate) fn truncated(what: &str) -> Error {
    Error::new(ErrorKind::Truncated, format!("the {what} is truncated: its data ends early"))
}

pub(crate) fn corrupt(what: &str, detail: impl Display) -> Error {
    Error::new(ErrorKind::Corrupt, format!("the {what} is damaged: {detail}"))
}
