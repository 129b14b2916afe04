//! What requests tell the jobs, and what they hear back.

use std::sync::Arc;

use crate::bytes::Bytes;
use crate::engine::load::Load;
use crate::engine::queues::Rank;
use crate::error::Error;
use crate::fetch::Progress;
use crate::image::{Image, Origin, SourceInfo};

/// What one part of a request tells the jobs.
pub(crate) enum JobOrder {
    Subscribe(Subscription),
    SetRank(Rank),
    Unsubscribe,
}

/// A part's wish for a result. It joins the job that makes that result, or starts one.
pub(crate) struct Subscription {
    pub(crate) load: Arc<Load>,
    pub(crate) rank: Rank,
    /// Whether it wants a stale picture while that is being checked.
    pub(crate) takes_stale: bool,
    /// A stale picture from memory, which is the result if the source proves unchanged.
    pub(crate) picture: Option<Image>,
}

/// What a job tells a subscriber. After any but the first three, the subscription is over.
#[derive(Clone)]
pub(crate) enum JobNews {
    Progress(Progress),
    Preview(Image),
    /// A picture that the job is about to check with its source.
    Stale(Image),
    Picture(Image),
    Bytes(Bytes, Origin),
    Stored(Origin),
    SourceInfo(SourceInfo),
    Failed(Error),
}
