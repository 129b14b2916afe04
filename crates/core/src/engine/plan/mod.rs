//! The words that the state machine and its driver share: loads, keys, work and effects.

mod effect;
mod load;
mod work;

pub(super) use super::keys::{Entry, Keys, source_digest};
pub(super) use effect::{Answer, Effect, Effects, Resolve, Timer};
pub(super) use load::{DiskUse, JobKey, Load, Route, SourceKey};
pub(super) use work::{
    Download, FetchEnd, FetchOrder, Input, JobId, Original, PartId, Permit, Rendered, StoredResult,
    Work, Write, WriteOp,
};
