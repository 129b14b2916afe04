//! Why a native method throws.

use std::fmt;

/// An error of JNI or of the loader, as the text of a `RuntimeException`.
#[derive(Debug)]
pub(crate) struct Fault(String);

impl From<jni::errors::Error> for Fault {
    fn from(error: jni::errors::Error) -> Self {
        Self(error.to_string())
    }
}

impl From<alight_core::Error> for Fault {
    fn from(error: alight_core::Error) -> Self {
        Self(error.to_string())
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Fault {}
