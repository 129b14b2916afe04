//! The state of one source.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::messages::{Demand, Need};
use super::original::Original;
use super::url_candidates::UrlCandidates;
use crate::cache::CacheKey;
use crate::engine::context::Context;
use crate::engine::effect::StoredResult;
use crate::engine::ids::JobId;
use crate::engine::load::Load;
use crate::engine::queues::{Lane, Rank, TaskId};
use crate::error::Error;
use crate::record::{Record, Version};
use crate::version::KnownVersion;

/// What all sizes of one URL or file share, whatever their disk strategies.
///
/// It lives from its first job until its last job, fetch and disk write have ended, so that no job
/// can fall between the download and the cache.
pub(super) struct SourceEntry {
    pub(super) key: CacheKey,
    pub(super) age: u64,
    pub(super) clients: BTreeMap<JobId, Client>,
    pub(super) urls: UrlCandidates,
    /// The newest version known. It may yet turn out to be a login page.
    pub(super) newest: Option<Arc<KnownVersion>>,
    /// The newest version that has decoded, now or in an earlier run.
    pub(super) proven: Option<Arc<KnownVersion>>,
    pub(super) fetched: Option<LastDownload>,
    /// The original that the disk cache gave.
    pub(super) read_back: Option<Arc<Original>>,
    pub(super) on_disk: OnDisk,
    pub(super) read: Option<Read>,
    pub(super) fetch: FetchState,
    pub(super) room: Room,
    pub(super) writes: PendingWrites,
}

/// A job, as its source sees it.
pub(super) struct Client {
    pub(super) demand: Demand,
    pub(super) check: Check,
}

/// What asking the source has given since a job began.
#[derive(Clone)]
pub(super) enum Check {
    /// Nothing, so a stale version needs a fetch.
    NotMade,
    /// The newest version is current for this job: a fetch said so, or it was fresh when the job got it.
    Passed,
    /// The server could not be reached, so a stale version stands. This is the job's error if that
    /// version is not on disk after all.
    Unreachable(Error),
}

/// What the last fetch gave.
pub(super) struct LastDownload {
    pub(super) original: Arc<Original>,
    /// If not, it goes to the unused downloads when the last job leaves.
    pub(super) has_decoded: bool,
}

/// What the disk cache holds of the source, or will once the queued writes are done.
pub(super) enum OnDisk {
    NotRead,
    Nothing,
    Record(Record, OriginalOnDisk),
}

/// Whether the original that a record describes is there. It may have been evicted, or never stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum OriginalOnDisk {
    Maybe,
    No,
    Yes,
}

/// A disk read that waits or runs.
pub(super) struct Read {
    pub(super) task: TaskId,
    pub(super) kind: ReadKind,
    /// The memory that it has been granted.
    pub(super) bytes: usize,
}

/// The entry that a read is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ReadKind {
    Record,
    Original,
}

/// The source's one fetch.
pub(super) enum FetchState {
    Idle,
    Queued(TaskId, Lane),
    Running(RunningFetch),
}

/// A fetch that has begun and has not reported back.
pub(super) struct RunningFetch {
    pub(super) task: TaskId,
    pub(super) load: Arc<Load>,
    /// The version that it asks about, unless some job needs the body whatever the answer.
    pub(super) checked_version: Option<Version>,
    pub(super) fate: Fate,
    /// The memory that its body has been granted.
    pub(super) bytes: usize,
}

/// What becomes of a running fetch's result. The next fetch waits for it in any case, so that it
/// can go on from the same bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fate {
    Wanted,
    /// Nobody waited for it any more. Its bytes are kept, but it counts as no check.
    Cancelled,
    /// The source was invalidated or replaced meanwhile. All of it is dropped.
    Outdated,
}

/// Whether the next body waits for memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Room {
    NotNeeded,
    /// A body was refused this many bytes. Nothing is read or fetched until they are granted.
    Awaited(usize),
    /// They are set aside for the next body.
    Granted(usize),
}

/// The source's changes in the write queue.
#[derive(Default)]
pub(super) struct PendingWrites {
    pub(super) count: usize,
    /// Those among them that put an original. `fetched` is kept for later jobs until there is none.
    pub(super) originals: usize,
    /// Those that confirm one. Only the last speaks for all that went before it.
    pub(super) confirmations: usize,
    /// The results among them, for jobs that would miss them on disk.
    pub(super) results: Vec<(CacheKey, Version, StoredResult)>,
    /// Why one failed, for the message of a `download` that is not confirmed.
    pub(super) error: Option<Error>,
}

impl Client {
    pub(super) fn set_check(&mut self, check: Check, cx: &mut Context) {
        if let Check::Unreachable(error) = std::mem::replace(&mut self.check, check) {
            cx.discard([error]);
        }
    }

    pub(super) fn is_waiting(&self) -> bool {
        matches!(self.demand.need, Need::Version { .. } | Need::Original { .. })
    }
}

impl OnDisk {
    pub(super) fn record(&self) -> Option<&Record> {
        match self {
            Self::Record(record, _) => Some(record),
            Self::NotRead | Self::Nothing => None,
        }
    }

    pub(super) fn has_version(&self, version: &KnownVersion) -> bool {
        self.record().is_some_and(|record| record.version == version.id)
    }

    pub(super) fn has_original(&self, original: &Original) -> bool {
        matches!(self, Self::Record(record, OriginalOnDisk::Yes) if original.is_described_by(record))
    }
}

impl SourceEntry {
    /// `in_memory` is the version that pictures in memory show, and `unused` a download that earlier
    /// loads left behind.
    pub(super) fn new(
        key: CacheKey,
        age: u64,
        in_memory: Option<Arc<KnownVersion>>,
        unused: Option<Arc<Original>>,
    ) -> Self {
        let unused = unused.filter(|original| !original.version.is_retired());
        Self {
            key,
            age,
            clients: BTreeMap::new(),
            urls: UrlCandidates::default(),
            newest: unused.as_ref().map(|original| original.version.clone()).or(in_memory.clone()),
            proven: in_memory,
            fetched: unused.map(|original| LastDownload { original, has_decoded: false }),
            read_back: None,
            on_disk: OnDisk::NotRead,
            read: None,
            fetch: FetchState::Idle,
            room: Room::NotNeeded,
            writes: PendingWrites::default(),
        }
    }

    /// The highest rank of its jobs.
    pub(super) fn rank(&self) -> Rank {
        self.clients.values().map(|client| client.demand.rank).max().unwrap_or(Rank::Preload)
    }

    /// The originals that it holds, the newer first.
    pub(super) fn originals(&self) -> impl Iterator<Item = &Arc<Original>> {
        self.fetched.iter().map(|fetched| &fetched.original).chain(&self.read_back)
    }

    /// The newest or the proven version, if it has this id.
    pub(super) fn known_version(&self, id: Version) -> Option<&Arc<KnownVersion>> {
        self.newest.iter().chain(&self.proven).find(|known| known.id == id)
    }

    pub(super) fn fetch_task(&self) -> Option<TaskId> {
        match &self.fetch {
            FetchState::Idle => None,
            FetchState::Queued(task, _) | FetchState::Running(RunningFetch { task, .. }) => {
                Some(*task)
            }
        }
    }
}
