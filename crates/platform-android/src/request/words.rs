//! The words of one request, read in order.

use std::str::FromStr;
use std::vec::IntoIter;

use alight_core::{Error, ErrorKind};
use jni::Env;
use jni::objects::{JByteArray, JObjectArray, JString};

use crate::java;

/// A request as Java's `Plan` wrote it.
pub(crate) struct Words {
    words: IntoIter<String>,
    /// The encoded pictures, in the order in which the words name them.
    blobs: IntoIter<Vec<u8>>,
}

impl Words {
    pub(crate) fn from_java(
        env: &mut Env<'_>,
        words: &JObjectArray<'_, JString<'_>>,
        blobs: &JObjectArray<'_, JByteArray<'_>>,
    ) -> jni::errors::Result<Self> {
        let words = java::texts(env, words)?.into_iter();
        let blobs = (0..blobs.len(env)?).map(|index| {
            env.with_local_frame(1, |env| {
                let blob = blobs.get_element(env, index)?;
                env.convert_byte_array(blob)
            })
        });
        Ok(Self { words, blobs: blobs.collect::<Result<Vec<_>, _>>()?.into_iter() })
    }

    pub(super) fn word(&mut self) -> Result<String, Error> {
        self.words.next().ok_or_else(|| mismatch("a request that ends early"))
    }

    pub(super) fn value<T: FromStr>(&mut self) -> Result<T, Error> {
        let word = self.word()?;
        word.parse().map_err(|_| mismatch(&word))
    }

    pub(super) fn blob(&mut self) -> Result<Vec<u8>, Error> {
        self.blobs.next().ok_or_else(|| mismatch("a request without its bytes"))
    }
}

pub(crate) fn mismatch(what: &str) -> Error {
    let message = format!(
        "alight's Java classes sent `{what}`; take them from the same version as the Rust library"
    );
    Error::new(ErrorKind::InvalidInput, message)
}
