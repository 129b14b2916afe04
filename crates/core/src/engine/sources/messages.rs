//! What jobs tell a source, and what it answers.

use std::sync::Arc;

use super::Original;
use crate::bytes::Bytes;
use crate::engine::disk_policy::DiskPolicy;
use crate::engine::effect::StoredResult;
use crate::engine::load::Load;
use crate::engine::queues::Rank;
use crate::error::Error;
use crate::fetch::Progress;
use crate::image::SourceInfo;
use crate::record::Version;
use crate::version::KnownVersion;

/// What a job tells its source.
pub(crate) enum SourceOrder {
    /// This is what the job wants now. The first makes it a client of the source.
    Demand(Demand),
    /// A request has joined the job with this load, whose URL or token may be newer.
    Offer(Arc<Load>),
    /// The next version that the job is given must come from a new check.
    Recheck,
    /// The original has decoded, so it is a picture, and may be stored along with this result.
    Decoded(Arc<Original>, Option<StoredResult>),
    /// The original is no picture, or a damaged one.
    Reject(Arc<Original>),
    /// The job has ended.
    Leave,
}

/// All that a source knows about one of its jobs.
#[derive(Clone)]
pub(crate) struct Demand {
    pub(crate) load: Arc<Load>,
    pub(crate) need: Need,
    pub(crate) rank: Rank,
    pub(crate) disk: DiskPolicy,
    pub(crate) wants_previews: bool,
}

/// What a job waits for. An answer ends the need.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Need {
    /// Nothing for now: it reads or decodes.
    Nothing,
    /// To know which version is current.
    Version {
        /// It has a picture, which is its result if the source proves unchanged.
        has_picture: bool,
        /// It would show a stale version from disk before the check.
        takes_stale: bool,
    },
    /// The bytes.
    Original {
        /// They are for a stale picture, so they must not be fetched.
        is_for_stale: bool,
        /// A prefix of this version and length has proved too short.
        too_short: Option<(Version, usize)>,
    },
    /// To know that the original is on disk.
    Receipt,
}

/// What a source tells one of its jobs.
pub(crate) enum Answer {
    Version(VersionAnswer),
    Original(Arc<Original>),
    Stored,
    /// The start of the body has told all that the job wants to know.
    SourceInfo(SourceInfo),
    /// The need cannot be met.
    Failed(Error),
    /// The source was invalidated, so the job must forget all that it has learnt.
    Restart,
    /// More of the download is in. The job still waits.
    Progress(Progress),
    /// The download so far, for a preview. The job still waits.
    Prefix(Bytes),
}

/// The version that a job is to make its picture from.
pub(crate) struct VersionAnswer {
    pub(crate) version: Arc<KnownVersion>,
    /// If so, the job asks again once it has shown the picture.
    pub(crate) is_stale: bool,
    pub(crate) result: ResultOnDisk,
}

/// Whether the disk cache has the job's result, in that version.
pub(crate) enum ResultOnDisk {
    No,
    Maybe,
    /// It is still in the write queue, and here it is.
    Queued(StoredResult),
}
