//! What `load` accepts.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Source;
use crate::bytes::Bytes;
use crate::image::Image;

macro_rules! convert {
    ($constructor:path: $($from:ty),+) => {$(
        impl From<$from> for Source {
            fn from(value: $from) -> Self {
                $constructor(value)
            }
        }
    )+};
}

convert!(Source::url: &str, String, &String, Arc<str>);
convert!(Source::file: &Path, PathBuf, &PathBuf);
convert!(Source::bytes: Bytes, Vec<u8>, &'static [u8], Arc<[u8]>);
convert!(Source::image: Image);
convert!(Source::clone: &Source);

/// For `include_bytes!`.
impl<const N: usize> From<&'static [u8; N]> for Source {
    fn from(bytes: &'static [u8; N]) -> Self {
        Self::bytes(bytes.as_slice())
    }
}

impl<T: Into<Source>> From<Option<T>> for Source {
    fn from(source: Option<T>) -> Self {
        source.map_or_else(Self::none, Into::into)
    }
}
