//! Fetches assets, resources and content URIs through Java's streams.
//!
//! Each step is taken only if the one before leaves a need for it: ask the provider for a version,
//! open the content and ask its file, read the header, read the rest.

mod stream;

use std::time::Duration;

use alight_core::{
    Body, Bytes, Error, ErrorKind, FetchRequest, Fetched, Fetcher, Freshness, Source, async_trait,
};
pub(crate) use stream::{Interest, Stream, unreadable};
use twox_hash::XxHash3_128;

use crate::decoders::{ContentKind, DRAWABLE_HEAD};
use crate::java::{self, Callbacks};
use crate::source::is_content;

/// Enough to tell a video from a picture.
const HEAD_BYTES: u64 = 4096;

/// How Java's `LocalSources` begins the version of content that never changes.
const IMMUTABLE: &str = "immutable";

/// Serves what only Android can open.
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
        let name = java_name(request.source())?;
        let cached = request.validator().map(str::to_owned);
        let interest = Interest::default();
        let open = {
            let name = name.clone();
            let is_wanted = interest.watch();
            move || open_if_changed(&name, cached.as_deref(), is_wanted)
        };
        let (version, opened) = request.unblock(open).await?;
        let Some(Opened { stream, head }) = opened else {
            return Ok(Fetched::Unchanged(freshness(version)));
        };
        // A platform decoder takes the name for a path, and has Java open it again.
        let is_still = ContentKind::of(&head).is_none_or(|(kind, _)| kind == ContentKind::Still);
        if !is_still && body.offer_file(name.into(), &head, freshness(version.clone())) {
            return Ok(Fetched::Complete);
        }

        let limits = *body.limits();
        let is_wanted = interest.watch();
        let read_rest = move || {
            let mut bytes = if stream.is_drawable { Vec::new() } else { head };
            stream.read(&mut bytes, limits.body_bytes.saturating_add(1), is_wanted)?;
            limits.check_body(bytes.len() as u64)?;
            let version = version.unwrap_or_else(|| format!("{:x}", XxHash3_128::oneshot(&bytes)));
            Ok((version, bytes))
        };
        let (version, bytes) = request.unblock(read_rest).await?;
        if request.validator() == Some(&version) {
            return Ok(Fetched::Unchanged(freshness(Some(version))));
        }
        body.set(Bytes::from(bytes), freshness(Some(version))).map(|()| Fetched::Complete)
    }
}

/// Content whose header has been read.
struct Opened {
    stream: Stream,
    head: Vec<u8>,
}

/// The URI, or `asset://` and the asset's name.
fn java_name(source: &Source) -> Result<String, Error> {
    let asset = source.as_asset().map(|name| format!("asset://{name}"));
    asset.or(source.as_content().map(str::to_owned)).ok_or_else(|| {
        let message =
            "a string never reads what is on the device; pass a Uri, or use Source::content";
        Error::new(ErrorKind::InvalidInput, message)
    })
}

/// The version, if Android tells one, and the content unless that version is the `cached` one.
fn open_if_changed(
    name: &str,
    cached: Option<&str>,
    is_wanted: impl Fn() -> bool,
) -> Result<(Option<String>, Option<Opened>), Error> {
    let is_cached = |version: &Option<String>| cached.is_some() && version.as_deref() == cached;
    let told = java::try_call(|env| {
        let name = env.new_string(name)?;
        let version = Callbacks::version(env, &name)?;
        java::optional_text(env, &version)
    });
    let told = told.map_err(unreadable)?;
    if is_cached(&told) {
        return Ok((told, None));
    }
    let mut stream = Stream::open(|env| {
        let name = env.new_string(name)?;
        Callbacks::open(env, &name)
    })?;
    let version = told.or(stream.version.take());
    if is_cached(&version) {
        return Ok((version, None));
    }
    let mut head = Vec::new();
    match stream.is_drawable {
        true => head.extend(DRAWABLE_HEAD),
        false => stream.read(&mut head, HEAD_BYTES, is_wanted)?,
    }
    Ok((version, Some(Opened { stream, head })))
}

/// Content is checked at every use, unless it cannot change.
fn freshness(version: Option<String>) -> Freshness {
    let is_immutable = version.as_ref().is_some_and(|version| version.starts_with(IMMUTABLE));
    let mut freshness = Freshness::default();
    freshness.lifetime = Some(if is_immutable { FOR_EVER } else { Duration::ZERO });
    freshness.validator = version;
    freshness
}

/// No lifetime at all would keep the earlier one, when content is found unchanged.
const FOR_EVER: Duration = Duration::from_secs(100 * 365 * 24 * 3600);
