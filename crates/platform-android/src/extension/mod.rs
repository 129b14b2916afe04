//! The app's Java fetchers, header providers and transformations, as the loader's.
//!
//! Each is called on a worker. An exception fails one load, and only its class is named: its message
//! may hold a secret.

mod headers;
mod model;
mod transformation;

use alight_core::{Error, ErrorKind};
pub(crate) use headers::JavaHeaderProvider;
pub(crate) use model::Model;
pub use model::ModelFetcher;
pub(crate) use transformation::JavaTransformation;

fn thrown_by(culprit: &str, cause: jni::errors::Error) -> Error {
    match cause {
        jni::errors::Error::CaughtJavaException { name, msg, .. } => {
            Error::new(ErrorKind::Other, format!("{culprit} threw {name}")).with_cause(msg)
        }
        other => Error::new(ErrorKind::Other, format!("{culprit} cannot be called: {other}")),
    }
}
