//! One part of a request with everything settled: its source, size, keys and fetcher.

use std::sync::Arc;

use super::disk_policy::DiskPolicy;
use super::keys::Keys;
use crate::cache::{CacheKey, Digest};
use crate::decode::DecodeOptions;
use crate::fetch::{FetchRequest, Fetcher};
use crate::options::Output;
use crate::source::Source;
use crate::version::AgeRule;

/// All that a job needs. It holds no listener or target, so a job never keeps a screen alive.
pub(super) struct Load {
    pub(super) source: Source,
    /// `None` for a picture that is already decoded.
    pub(super) fetch: Option<FetchPlan>,
    pub(super) keys: Keys,
    pub(super) decode: DecodeOptions,
    pub(super) output: Output,
    pub(super) disk: DiskPolicy,
    pub(super) age_rule: AgeRule,
    /// Set if the load is to copy a local source into the disk cache, where a cache key may hold
    /// another picture. It tells that source from others under the same key.
    pub(super) seed: Option<Digest>,
    pub(super) uses_memory: bool,
    pub(super) only_from_cache: bool,
    pub(super) wants_previews: bool,
}

/// How a source is fetched.
pub(super) struct FetchPlan {
    pub(super) fetcher: Arc<dyn Fetcher>,
    pub(super) request: FetchRequest,
    /// The scheme, host and port whose limit applies, or `None` for a local source.
    pub(super) origin: Option<Arc<str>>,
}

/// Loads with the same key share one job.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct JobKey {
    result: CacheKey,
    output: Output,
    age_rule: AgeRule,
    seed: Option<Digest>,
    only_from_cache: bool,
}

impl Load {
    /// The origin to download from, or `None` if the source is on this device.
    pub(super) fn origin(&self) -> Option<&Arc<str>> {
        self.fetch.as_ref()?.origin.as_ref()
    }

    pub(super) fn is_local(&self) -> bool {
        self.origin().is_none()
    }

    /// Whether both name the same source and send the same headers of the caller's. Loads that
    /// share a cache key need not.
    pub(super) fn asks_like(&self, other: &Self) -> bool {
        let headers = [self, other].map(|load| Some(load.fetch.as_ref()?.request.own_headers()));
        // Models have been resolved by now, so comparing sources runs none of the user's code.
        self.source == other.source && headers[0] == headers[1]
    }

    pub(super) fn job_key(&self) -> JobKey {
        let Self { output, age_rule, seed, only_from_cache, .. } = *self;
        JobKey { result: self.keys.result, output, age_rule, seed, only_from_cache }
    }
}
