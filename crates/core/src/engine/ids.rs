//! The names by which the engine's parts refer to each other's entries. None is ever used twice.

use crate::cache::CacheKey;
use crate::target::TargetId;

/// Names the manager of one host.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ManagerId(pub(super) u64);

/// Names one part of a target's request: its main load, a thumbnail or an error request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct PartId {
    pub(super) target: TargetId,
    pub(super) index: usize,
}

/// Names a job. An older job has a lower id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct JobId(pub(super) u64);

/// Names the playback of an animation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct PlaybackId(pub(super) u64);

/// Who queued a task, and so says what it is to do when its turn comes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Owner {
    /// A part whose source is too large to hash on the caller's thread.
    Part(PartId),
    Job(JobId),
    Playback(PlaybackId),
    Source(CacheKey),
}
