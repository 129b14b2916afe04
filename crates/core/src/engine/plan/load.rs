//! One part of a request with everything settled: its source, size, keys and fetcher.

use std::sync::Arc;

use super::Keys;
use crate::cache::CacheKey;
use crate::decode::DecodeOptions;
use crate::fetch::{FetchRequest, Fetcher};
use crate::options::{DiskStrategy, Output};
use crate::source::Source;

/// All that a job needs. It holds no listener or target, so a job never keeps a screen alive.
pub(crate) struct Load {
    pub(crate) source: Source,
    /// `None` for a picture that is already decoded.
    pub(crate) route: Option<Route>,
    pub(crate) keys: Keys,
    pub(crate) decode: DecodeOptions,
    pub(crate) output: Output,
    pub(crate) disk: DiskStrategy,
    pub(crate) uses_memory: bool,
    pub(crate) only_from_cache: bool,
    pub(crate) previews: bool,
}

/// How a source is fetched.
pub(crate) struct Route {
    pub(crate) fetcher: Arc<dyn Fetcher>,
    pub(crate) request: FetchRequest,
    /// The server whose limit applies, or `None` for a local source.
    pub(crate) server: Option<Arc<str>>,
}

/// Loads with the same key share one job.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct JobKey {
    key: CacheKey,
    output: Output,
    only_from_cache: bool,
}

/// Jobs with the same key share one fetch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SourceKey {
    pub(crate) key: CacheKey,
    pub(crate) disk: DiskUse,
    pub(crate) only_from_cache: bool,
}

impl SourceKey {
    /// The other keys under which the same entries are read from disk.
    pub(crate) fn siblings(self) -> impl Iterator<Item = Self> {
        let uses = [DiskUse::Results, DiskUse::Originals].into_iter();
        uses.flat_map(move |disk| {
            [false, true].map(|only_from_cache| Self { disk, only_from_cache, ..self })
        })
        .filter(move |&sibling| sibling != self)
    }
}

/// What a source may be served from, which is all that jobs must agree on to share it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum DiskUse {
    Nothing,
    Results,
    Originals,
}

impl Load {
    pub(crate) fn is_local(&self) -> bool {
        self.route.as_ref().is_none_or(|route| route.server.is_none())
    }

    /// Whether both send the same URL and the same headers of the caller's.
    pub(crate) fn asks_like(&self, other: &Self) -> bool {
        let [own, others] =
            [self, other].map(|load| Some(load.route.as_ref()?.request.own_headers()));
        self.source.as_url() == other.source.as_url() && own == others
    }

    pub(crate) fn job_key(&self) -> JobKey {
        JobKey { key: self.keys.result, output: self.output, only_from_cache: self.only_from_cache }
    }

    pub(crate) fn source_key(&self) -> SourceKey {
        let disk = match self.disk {
            strategy if strategy.reads_originals() => DiskUse::Originals,
            strategy if strategy.reads_results() => DiskUse::Results,
            _ => DiskUse::Nothing,
        };
        SourceKey { key: self.keys.original, disk, only_from_cache: self.only_from_cache }
    }
}
