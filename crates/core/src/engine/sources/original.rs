//! The bytes of a source, and the work that gets them.

use std::path::Path;
use std::sync::Arc;

use crate::bytes::Bytes;
use crate::cache::CacheKey;
use crate::decode::Excerpt;
use crate::engine::load::Load;
use crate::error::Error;
use crate::fetch::Partial;
use crate::freshness::Freshness;
use crate::image::Origin;
use crate::record::{Record, Remainder, Version};
use crate::version::KnownVersion;

/// The bytes of one version of a source.
#[derive(Clone)]
pub(crate) struct Original {
    pub(crate) content: Content,
    pub(crate) version: Arc<KnownVersion>,
    pub(crate) origin: Origin,
    /// It was downloaded for loads that have since ended, and may be long out of date.
    pub(crate) was_unused: bool,
}

/// What a fetch or a disk read gave.
#[derive(Clone)]
pub(crate) struct Content {
    pub(crate) bytes: Bytes,
    /// What `bytes` count for in the memory for bodies: nothing, if the caller owns them.
    pub(crate) memory_bytes: usize,
    /// The file that a decoder will open, in which case `bytes` is only its start.
    pub(crate) file: Option<Arc<Path>>,
    /// The ranges that were fetched in place of the whole file, in which case `bytes` is only its start.
    pub(crate) ranges: Option<FetchedRanges>,
    /// Set if `bytes` is a prefix that was enough for the jobs of the time.
    pub(crate) remainder: Option<Remainder>,
    /// It was downloaded with no length given, so a broken connection could have looked like its end.
    pub(crate) may_be_cut: bool,
}

/// An excerpt is good only for the loads that it was fetched for, so it is never stored.
#[derive(Clone)]
pub(crate) struct FetchedRanges {
    pub(crate) excerpt: Arc<Excerpt>,
    pub(crate) served_results: Vec<CacheKey>,
}

impl Content {
    /// Whether the decoder reads from elsewhere than `bytes`, as for a video.
    pub(crate) fn is_only_a_start(&self) -> bool {
        self.file.is_some() || self.ranges.is_some()
    }

    pub(crate) fn whole(bytes: Bytes) -> Self {
        Self {
            memory_bytes: bytes.capacity(),
            bytes,
            file: None,
            ranges: None,
            remainder: None,
            may_be_cut: false,
        }
    }
}

impl Original {
    pub(crate) fn new(content: Content, version: Arc<KnownVersion>, origin: Origin) -> Self {
        Self { content, version, origin, was_unused: false }
    }

    pub(crate) fn is_whole(&self) -> bool {
        !self.content.is_only_a_start() && self.content.remainder.is_none()
    }

    /// Whether fetching again could give other bytes than these.
    pub(crate) fn is_from_a_cache(&self) -> bool {
        self.was_unused || matches!(self.origin, Origin::DataCache | Origin::ResourceCache)
    }

    /// What a fetch can go on from, if this is a prefix.
    pub(super) fn as_partial(&self) -> Option<Partial> {
        Some(Partial {
            bytes: self.content.bytes.clone(),
            remainder: self.content.remainder.clone()?,
        })
    }

    /// The record that would describe it on disk.
    pub(super) fn record(&self) -> Record {
        Record {
            version: self.version.id,
            length: self.content.bytes.len() as u64,
            remainder: self.content.remainder.clone(),
            validity: self.version.validity(),
        }
    }

    pub(super) fn is_described_by(&self, record: &Record) -> bool {
        record.version == self.version.id && record.length == self.content.bytes.len() as u64
    }
}

/// One fetch, for the driver to run.
pub(crate) struct FetchOrder {
    pub(crate) load: Arc<Load>,
    /// Makes it conditional.
    pub(crate) validator: Option<String>,
    pub(crate) resume: Option<Partial>,
}

/// How a fetch ended. One that was cut short brings what a later attempt can go on from.
pub(crate) enum FetchEnd {
    Downloaded(Download),
    Unchanged(Freshness),
    /// Its body must wait until this many bytes of memory are free.
    NoRoom(usize, Option<Partial>),
    Failed(Error, Option<Partial>),
}

/// A body that has come in.
pub(crate) struct Download {
    pub(crate) content: Content,
    /// The hash of the content.
    pub(crate) version: Version,
    pub(crate) freshness: Freshness,
    /// The token of the bytes that this download went on from.
    pub(crate) resumed: Option<Arc<str>>,
}
