//! Reads one of Java's input streams.

use std::sync::Arc;

use alight_core::{Error, ErrorKind};
use jni::Env;
use jni::objects::{JByteArray, JObject};

use crate::java::{self, Callbacks, Closeable};

const CHUNK_BYTES: u64 = 64 << 10;

/// An open stream. Its calls block, and dropping it closes it.
pub(crate) struct Stream {
    java: Closeable,
    /// The size and modification time of the file behind it, if there is one.
    pub(super) version: Option<String>,
    /// Whether it is a resource that is drawn, and gives a PNG of that only if it is read.
    pub(super) is_drawable: bool,
}

impl Stream {
    pub(crate) fn open(
        open: impl for<'a> FnOnce(&mut Env<'a>) -> jni::errors::Result<JObject<'a>>,
    ) -> Result<Self, Error> {
        let opened = java::try_call(|env| {
            let stream = open(env)?;
            let java = Closeable(env.new_global_ref(stream)?);
            let version = Callbacks::stream_version(env, &java.0)?;
            let version = java::optional_text(env, &version)?;
            let is_drawable = Callbacks::is_drawable(env, &java.0)?;
            Ok(Self { java, version, is_drawable })
        });
        opened.map_err(unreadable)
    }

    /// Adds to `bytes` until the stream ends, they are `most` long, or nobody wants them.
    pub(crate) fn read(
        &self,
        bytes: &mut Vec<u8>,
        most: u64,
        is_wanted: impl Fn() -> bool,
    ) -> Result<(), Error> {
        let read = java::try_call(|env| {
            let mut chunk = vec![0; most.min(CHUNK_BYTES) as usize];
            let array = JByteArray::new(env, chunk.len())?;
            while (bytes.len() as u64) < most
                && is_wanted()
                && let Ok(count) = usize::try_from(Callbacks::read(env, &self.java.0, &array)?)
            {
                let count = count.min(chunk.len());
                array.get_region(env, 0, &mut chunk[..count])?;
                bytes.extend(chunk[..count].iter().map(|byte| byte.cast_unsigned()));
            }
            Ok(())
        });
        read.map_err(unreadable)
    }
}

/// Held by a fetch. It goes when that is cancelled, which tells a read on another thread to stop.
#[derive(Default)]
pub(crate) struct Interest(Arc<()>);

impl Interest {
    /// Says whether the fetch is still there.
    pub(crate) fn watch(&self) -> impl Fn() -> bool + Send + use<> {
        let fetch = Arc::downgrade(&self.0);
        move || fetch.strong_count() > 0
    }
}

/// An exception's own message stays out of the text: it may hold a whole URI.
pub(crate) fn unreadable(cause: jni::errors::Error) -> Error {
    let jni::errors::Error::CaughtJavaException { name, msg, .. } = cause else {
        return Error::new(ErrorKind::Io, format!("it cannot be read: {cause}"));
    };
    let error = match name.as_str() {
        "java.io.FileNotFoundException" | "android.content.res.Resources$NotFoundException" => {
            Error::new(ErrorKind::NotFound, "it was not found")
        }
        "java.lang.SecurityException" => {
            Error::new(ErrorKind::Io, "the app has no permission to read it")
        }
        _ => Error::new(ErrorKind::Io, format!("it cannot be read: {name}")),
    };
    error.with_cause(msg)
}
