//! Fetches assets, resources and content URIs through Java's streams.

use std::sync::{Arc, Weak};
use std::time::Duration;

use alight_core::{
    Body, Buffer, Bytes, Error, ErrorKind, FetchRequest, Fetched, Fetcher, Freshness, Limits,
    Source, async_trait,
};
use jni::Env;
use jni::objects::JByteArray;
use twox_hash::XxHash3_128;

use crate::java::{self, Callbacks, InputStream};
use crate::source::is_content;

const CHUNK_BYTES: usize = 64 << 10;

pub(crate) struct LocalFetcher;

#[async_trait]
impl Fetcher for LocalFetcher {
    fn handles(&self, source: &Source) -> bool {
        source.as_asset().or(source.as_content()).is_some()
            || source.as_url().is_some_and(is_content)
    }

    fn is_local(&self, _: &Source) -> bool {
        true
    }

    async fn fetch(&self, request: &FetchRequest, body: &mut Body) -> Result<Fetched, Error> {
        let (asset, content) = (request.source().as_asset(), request.source().as_content());
        let Some(name) = asset.or(content).map(str::to_owned) else {
            let message =
                "a string never reads what is on the device; pass a Uri, or use Source::content";
            return Err(Error::new(ErrorKind::InvalidInput, message));
        };
        let is_uri = content.is_some();
        let (cached, limits) = (request.validator().map(str::to_owned), *body.limits());
        // It goes when this future is dropped, which tells the read to stop.
        let interest = Arc::new(());
        let wanted = Arc::downgrade(&interest);
        let (version, bytes) =
            request.unblock(move || read(&name, is_uri, cached, limits, &wanted)).await?;
        let mut freshness = Freshness::default();
        (freshness.lifetime, freshness.validator) = (Some(Duration::ZERO), Some(version));
        match bytes {
            Some(bytes) => body.set(Bytes::new(bytes), freshness).map(|()| Fetched::Complete),
            None => Ok(Fetched::Unchanged(freshness)),
        }
    }
}

/// The version, and the bytes unless that is the `cached` one. Where Android tells no version, a
/// hash of the bytes stands in.
fn read(
    name: &str,
    is_uri: bool,
    cached: Option<String>,
    limits: Limits,
    wanted: &Weak<()>,
) -> Result<(String, Option<Buffer>), Error> {
    let told = java::try_call(|env| {
        let name = env.new_string(name)?;
        let version = Callbacks::version(env, &name, is_uri)?;
        (!version.is_null()).then(|| version.try_to_string(env)).transpose()
    });
    let told = told.map_err(unreadable)?;
    if let Some(version) = told.clone().filter(|_| told == cached) {
        return Ok((version, None));
    }
    let bytes = java::try_call(|env| {
        let name = env.new_string(name)?;
        let stream = Callbacks::open(env, &name, is_uri)?;
        read_while(env, &stream, |length| length <= limits.body_bytes && wanted.strong_count() > 0)
    });
    let bytes = bytes.map_err(unreadable)?;
    limits.check_body(bytes.len() as u64)?;
    let version = told.unwrap_or_else(|| format!("{:x}", XxHash3_128::oneshot(&bytes)));
    let is_new = cached.as_ref() != Some(&version);
    Ok((version, is_new.then(|| bytes.into())))
}

/// Reads to the end, or until `goes_on` refuses the length so far, and closes the stream.
fn read_while(
    env: &mut Env<'_>,
    stream: &InputStream<'_>,
    goes_on: impl Fn(u64) -> bool,
) -> jni::errors::Result<Vec<u8>> {
    let (array, mut chunk) = (JByteArray::new(env, CHUNK_BYTES)?, vec![0; CHUNK_BYTES]);
    let mut bytes = Vec::new();
    while goes_on(bytes.len() as u64)
        && let Ok(count) = usize::try_from(Callbacks::read(env, stream, &array)?)
    {
        let chunk = &mut chunk[..count.min(CHUNK_BYTES)];
        array.get_region(env, 0, chunk)?;
        bytes.extend(chunk.iter().map(|byte| byte.cast_unsigned()));
    }
    stream.close(env)?;
    Ok(bytes)
}

/// An exception's own message stays out of the text: it may hold a whole URI.
fn unreadable(cause: jni::errors::Error) -> Error {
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
