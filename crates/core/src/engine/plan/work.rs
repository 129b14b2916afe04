//! Work for other threads, and what comes back from it.

use std::path::Path;
use std::sync::Arc;

use futures_channel::oneshot;

use super::{Entry, Load, SourceKey};
use crate::bytes::Bytes;
use crate::cache::Digest;
use crate::cancel::Cancel;
use crate::engine::queue::Lane;
use crate::error::Error;
use crate::fetch::Partial;
use crate::freshness::Freshness;
use crate::image::{Image, Origin, Playhead};
use crate::record::Record;
use crate::size::Size;
use crate::target::Seat;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct JobId(pub(crate) u64);

/// One part of the request in a seat.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct PartId {
    pub(crate) seat: Seat,
    pub(crate) index: usize,
}

/// A place among the running work. It must come back to the machine, cancelled or not.
#[derive(Clone)]
pub(crate) struct Permit {
    pub(crate) lane: Lane,
    pub(crate) cancel: Cancel,
}

/// The bytes of one version of a source.
pub(crate) struct Original {
    pub(crate) bytes: Bytes,
    /// The file that a decoder will open, in which case `bytes` is only its start.
    pub(crate) file: Option<Arc<Path>>,
    pub(crate) record: Arc<Record>,
    pub(crate) origin: Origin,
    /// It was downloaded with no length given, so a broken connection could have looked like its end.
    pub(crate) may_be_cut: bool,
}

impl Original {
    pub(crate) fn is_whole(&self) -> bool {
        self.file.is_none() && self.record.remainder.is_none()
    }

    /// What a fetch can go on from, if this is a prefix.
    pub(crate) fn as_partial(&self) -> Option<Partial> {
        Some(Partial { bytes: self.bytes.clone(), remainder: self.record.remainder.clone()? })
    }
}

/// What a decode starts from.
#[derive(Clone)]
pub(crate) enum Input {
    Original(Arc<Original>),
    Image(Image),
}

pub(crate) enum Work {
    ReadRecord(SourceKey),
    ReadOriginal(SourceKey, Arc<Record>),
    ReadResult(JobId, Arc<Load>, Arc<Record>),
    Fetch(FetchOrder),
    Decode(JobId, Arc<Load>, Input),
    Preview(JobId, Arc<Load>, Bytes),
    NextFrame(Seat, Playhead),
}

pub(crate) struct FetchOrder {
    pub(crate) load: Arc<Load>,
    pub(crate) validator: Option<String>,
    pub(crate) resume: Option<Partial>,
}

pub(crate) enum FetchEnd {
    Downloaded(Download),
    Unchanged(Freshness),
    /// With whatever a later attempt can go on from.
    Failed(Error, Option<Partial>),
}

pub(crate) struct Download {
    pub(crate) bytes: Bytes,
    pub(crate) file: Option<Arc<Path>>,
    pub(crate) record: Record,
    /// The token of the bytes that this download went on from.
    pub(crate) resumed: Option<Arc<str>>,
    pub(crate) may_be_cut: bool,
}

pub(crate) enum StoredResult {
    Still(Image),
    Animation(Bytes),
}

pub(crate) enum Rendered {
    /// With the picture's own size.
    Image(Image, Size),
    /// The input is a prefix, and this size needs more of it.
    NeedsMore,
}

pub(crate) enum WriteOp {
    Record(Entry, Arc<Record>),
    Original(Entry, Bytes),
    Result(Entry, StoredResult),
    Remove(Entry),
    RemoveSource(Digest),
    Clear,
    Flush,
}

/// A change to the disk cache. They run one at a time, in order.
pub(crate) struct Write {
    pub(crate) op: WriteOp,
    /// The source that must outlive it, so that no load misses an entry on its way to disk.
    pub(crate) source: Option<SourceKey>,
    pub(crate) done: Option<oneshot::Sender<Result<(), Error>>>,
}

impl Write {
    /// The memory that it keeps alive.
    pub(crate) fn bytes(&self) -> usize {
        match &self.op {
            WriteOp::Original(_, bytes) | WriteOp::Result(_, StoredResult::Animation(bytes)) => {
                bytes.len()
            }
            WriteOp::Result(_, StoredResult::Still(image)) => image.pixels().len(),
            _ => 0,
        }
    }
}
