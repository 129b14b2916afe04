//! The words of one request, read in order.

use std::str::FromStr;
use std::time::Duration;
use std::vec::IntoIter;

use alight_core::{Error, ErrorKind};
use jni::Env;
use jni::objects::{JByteArray, JCharArray, JObjectArray, JString};

use crate::java::{self, Object};

/// A request as Java's `Plan` wrote it.
pub(crate) struct Words {
    words: IntoIter<String>,
    /// In the order in which the words name them.
    operands: IntoIter<Operand>,
}

/// What cannot be said in a word.
enum Operand {
    /// An encoded picture.
    Bytes(Vec<u8>),
    /// A bitmap, or something of the app's to call.
    Object(Object),
}

impl Words {
    pub(crate) fn from_java(
        env: &mut Env<'_>,
        words: &JObjectArray<'_, JString<'_>>,
        operands: &JObjectArray<'_>,
    ) -> jni::errors::Result<Self> {
        Self::new(java::texts(env, words)?, env, operands)
    }

    /// From Java's `Plan.packedWords`. Fetching each word by itself would take longer than all the
    /// rest of a memory hit.
    pub(crate) fn from_packed(
        env: &mut Env<'_>,
        packed: &JCharArray<'_>,
        operands: &JObjectArray<'_>,
    ) -> jni::errors::Result<Self> {
        let mut units = vec![0; packed.len(env)?];
        packed.get_region(env, 0, &mut units)?;
        Self::new(unpack(&units), env, operands)
    }

    fn new(
        words: Vec<String>,
        env: &mut Env<'_>,
        operands: &JObjectArray<'_>,
    ) -> jni::errors::Result<Self> {
        let words = words.into_iter();
        let count = if operands.is_null() { 0 } else { operands.len(env)? };
        let operands = (0..count).map(|index| {
            env.with_local_frame(2, |env| {
                let operand = operands.get_element(env, index)?;
                match env.as_cast::<JByteArray>(&operand) {
                    Ok(bytes) => env.convert_byte_array(&*bytes).map(Operand::Bytes),
                    Err(_) => env.new_global_ref(&operand).map(Operand::Object),
                }
            })
        });
        Ok(Self { words, operands: operands.collect::<Result<Vec<_>, _>>()?.into_iter() })
    }

    pub(super) fn word(&mut self) -> Result<String, Error> {
        self.words.next().ok_or_else(|| mismatch("a request that ends early"))
    }

    pub(super) fn value<T: FromStr>(&mut self) -> Result<T, Error> {
        let word = self.word()?;
        word.parse().map_err(|_| mismatch(&word))
    }

    pub(super) fn millis(&mut self) -> Result<Duration, Error> {
        self.value().map(Duration::from_millis)
    }

    pub(super) fn bytes(&mut self) -> Result<Vec<u8>, Error> {
        match self.operands.next() {
            Some(Operand::Bytes(bytes)) => Ok(bytes),
            _ => Err(mismatch("a request without its bytes")),
        }
    }

    pub(super) fn object(&mut self) -> Result<Object, Error> {
        match self.operands.next() {
            Some(Operand::Object(object)) => Ok(object),
            _ => Err(mismatch("a request without its object")),
        }
    }
}

/// Each word is its length, in two UTF-16 units, and then its own.
fn unpack(mut units: &[u16]) -> Vec<String> {
    let mut words = Vec::with_capacity(16);
    while let [high, low, rest @ ..] = units
        && let Some((word, rest)) =
            rest.split_at_checked(usize::from(*high) << 16 | usize::from(*low))
    {
        let is_ascii = word.iter().all(|unit| *unit < 0x80);
        let ascii = is_ascii.then(|| word.iter().map(|unit| *unit as u8).collect());
        let text = ascii.and_then(|bytes| String::from_utf8(bytes).ok());
        words.push(text.unwrap_or_else(|| String::from_utf16_lossy(word)));
        units = rest;
    }
    words
}

pub(crate) fn mismatch(what: &str) -> Error {
    let message = format!(
        "alight's Java classes sent `{what}`; take them from the same version as the Rust library"
    );
    Error::new(ErrorKind::InvalidInput, message)
}
