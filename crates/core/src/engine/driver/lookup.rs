//! From a part of a request to its keys, and to the picture if it is in memory.

use std::sync::Arc;
use std::time::SystemTime;

use smallvec::SmallVec;

use super::{Driver, Thread};
use crate::cache::{CacheKey, Digest};
use crate::decode::DecodeOptions;
use crate::engine::keys::{Keys, source_digest};
use crate::engine::load::{FetchPlan, Load};
use crate::engine::queues::Permit;
use crate::engine::requests::{Found, Lookup};
use crate::engine::sources::{is_plainly_fresh, needs_check};
use crate::error::{Error, ErrorKind, contain};
use crate::fetch::FetchRequest;
use crate::image::{Image, Origin};
use crate::options::{DiskStrategy, Output, RequestOptions, age_rule, decode_options};
use crate::size::Size;
use crate::source::{Source, SourceKind, origin_of};

/// Hashing this many bytes takes about half a millisecond, which is all that a UI thread is asked for.
const MOST_HASHED_BY_CALLER: usize = 1 << 20;

impl Driver {
    /// Answers for the parts in order, up to the first that is in memory.
    pub(super) fn look_up(&self, lookup: &Lookup, now: SystemTime) -> SmallVec<[Found; 2]> {
        let mut answers = SmallVec::new();
        for &(index, size) in &lookup.parts {
            let found = self.find(lookup, index, size, MOST_HASHED_BY_CALLER, now);
            let is_in_memory = matches!(found, Found::Hit(_) | Found::Stale(..));
            answers.push(found);
            if is_in_memory {
                break;
            }
        }
        answers
    }

    /// Answers for one part on an I/O thread, however large its source.
    pub(super) fn hash_and_look_up(self: &Arc<Self>, permit: &Permit, lookup: &Lookup) {
        let (index, size) = lookup.parts[0];
        let found = self.find(lookup, index, size, usize::MAX, self.backends.clock.now());
        self.send(Thread::Worker, |machine| machine.hashed(permit, lookup, &found));
    }

    fn find(
        &self,
        lookup: &Lookup,
        index: usize,
        size: Option<Size>,
        most_hashed: usize,
        now: SystemTime,
    ) -> Found {
        contain("a model, key or fetcher", || self.try_find(lookup, index, size, most_hashed, now))
            .unwrap_or_else(|error| Found::Failed(error.about(&lookup.spec.parts[index].source)))
    }

    fn try_find(
        &self,
        lookup: &Lookup,
        index: usize,
        size: Option<Size>,
        most_hashed: usize,
        now: SystemTime,
    ) -> Result<Found, Error> {
        let part = &lookup.spec.parts[index];
        let options = &part.options;
        let output = lookup.spec.output;
        let wanted = decode_options(options, size)?;
        let source = self.registry.resolve(&part.source, wanted.size)?;
        let decode = match output {
            Output::Image => wanted,
            _ => DecodeOptions::cheapest(),
        };
        if matches!((&source.0, output), (SourceKind::Image(_), Output::Bytes | Output::Stored)) {
            return Err(Error::new(
                ErrorKind::InvalidInput,
                "it is already decoded, so it has no original bytes",
            ));
        }
        let _span = tracing::trace_span!("memory", %source).entered();

        // Pictures given in memory have no name, so they are cached only if asked.
        let is_named = options.cache_key.is_some()
            || !matches!(source.0, SourceKind::Bytes(_) | SourceKind::Image(_));
        let uses_memory =
            output == Output::Image && !options.skip_memory_cache.unwrap_or(!is_named);
        let disk = match options.disk_strategy {
            _ if self.settings.disk_cache.is_none() => DiskStrategy::None,
            Some(strategy) => strategy,
            None if is_named => DiskStrategy::Automatic,
            None => DiskStrategy::None,
        };
        let is_cached = uses_memory || disk != DiskStrategy::None;
        let Some(digest) =
            digest_within(&source, options.cache_key.as_deref(), is_cached, most_hashed)
        else {
            return Ok(Found::TooLargeToHashHere);
        };
        let keys = Keys::new(digest, options, &decode);
        let age_rule = age_rule(options);

        let in_memory = self.in_memory(keys.result, uses_memory, lookup.shown.as_ref());
        let version =
            in_memory.as_ref().and_then(Image::identity).map(|identity| &identity.version);
        // The usual hit needs no fetcher, and so no `Load`.
        if version.is_some_and(|version| is_plainly_fresh(version, age_rule, now))
            && let Some(image) = in_memory
        {
            return Ok(Found::Hit(image));
        }
        let fetch = self.fetch_plan(&source, options)?;
        let is_seed = output == Output::Stored
            && options.cache_key.is_some()
            && fetch.as_ref().is_some_and(|plan| plan.origin.is_none());
        let load = Arc::new(Load {
            seed: is_seed.then(|| source_digest(&source, None, false)),
            only_from_cache: options.only_from_cache.unwrap_or(false),
            wants_previews: options.previews.unwrap_or(false),
            disk: disk.into(),
            source,
            fetch,
            keys,
            decode,
            output,
            age_rule,
            uses_memory,
        });
        let is_stale = version.is_some_and(|version| {
            load.fetch.is_some() && needs_check(&load, version, lookup.spec.is_bound(), now)
        });
        Ok(match in_memory {
            Some(image) if is_stale => Found::Stale(image, load),
            Some(image) => Found::Hit(image),
            None => Found::Miss(load),
        })
    }

    /// The result from the memory cache, else the one that the request already shows. A picture of
    /// a retired version is never found.
    fn in_memory(&self, key: CacheKey, uses_cache: bool, shown: Option<&Image>) -> Option<Image> {
        let cached = uses_cache.then(|| self.memory.cache.get(&key)).flatten();
        let may_be_reused = |image: &Image| {
            image.identity().is_some_and(|identity| identity.version.may_be_cached())
        };
        let is_same_result = |image: &&Image| {
            image
                .identity()
                .is_some_and(|identity| identity.key == key && !identity.version.is_retired())
        };
        let found = cached.filter(may_be_reused).or_else(|| shown.filter(is_same_result).cloned());
        found.map(|image| image.with_origin(Origin::Memory))
    }

    fn fetch_plan(
        &self,
        source: &Source,
        options: &RequestOptions,
    ) -> Result<Option<FetchPlan>, Error> {
        if matches!(source.0, SourceKind::Image(_)) {
            return Ok(None);
        }
        let fetcher = self.registry.fetcher_for(source)?.clone();
        let workers = self.settings.fetcher_workers.as_ref().unwrap_or(&self.backends.io_workers);
        let request = (options.headers.iter().cloned())
            .fold(FetchRequest::new(source), FetchRequest::with_header)
            .with_provider(options.header_provider.clone())
            .with_allowed_origins(options.allowed_origins.clone())
            .with_timeout(options.timeout)
            .with_cache_lifetime(options.cache_lifetime)
            .with_media_types(self.media_types.clone())
            .with_workers(workers.clone());
        let origin = (!fetcher.is_local(source))
            .then(|| origin_of(source.as_url().unwrap_or_default()).into());
        Ok(Some(FetchPlan { fetcher, request, origin }))
    }
}

/// The source's digest, unless that means hashing more than `most_hashed` bytes. Bytes and images
/// remember theirs, so that a later bind of the same ones finds its picture at once.
fn digest_within(
    source: &Source,
    cache_key: Option<&str>,
    by_content: bool,
    most_hashed: usize,
) -> Option<Digest> {
    let hash = || source_digest(source, cache_key, by_content);
    let (length, remembered) = match &source.0 {
        _ if cache_key.is_some() => (0, None),
        SourceKind::Bytes(bytes) if by_content => (bytes.len(), Some(bytes.content_digest())),
        SourceKind::Image(image) if by_content => {
            (image.pixels().len(), Some(image.content_digest()))
        }
        // A `data:` URL holds a whole picture.
        SourceKind::Url(url) => (url.len(), None),
        _ => (0, None),
    };
    if let Some(digest) = remembered.and_then(|cell| cell.get()) {
        return Some(*digest);
    }
    (length <= most_hashed).then(|| remembered.map_or_else(hash, |cell| *cell.get_or_init(hash)))
}
