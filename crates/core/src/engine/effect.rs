//! What the machine asks its driver to do.

use std::sync::Arc;
use std::time::Duration;

use futures_channel::oneshot;

use super::animations::FrameOrder;
use super::ids::{JobId, PartId, PlaybackId};
use super::jobs::Input;
use super::keys::Entry;
use super::load::Load;
use super::queues::Permit;
use super::requests::Lookup;
use super::sources::FetchOrder;
use crate::bytes::Bytes;
use crate::cache::{CacheKey, Digest};
use crate::cancel::Cancel;
use crate::error::Error;
use crate::image::Image;
use crate::record::{Record, Version};
use crate::target::{Mailbox, Notification};

/// The large ones are boxed, so that the few of a memory hit are cheap to move.
pub(super) enum Effect {
    /// Run a task's work on another thread, and report back with its permit.
    Start(Box<(Permit, Work)>),
    /// Change the disk cache on another thread, and report back.
    Write(Box<Write>),
    /// Report back after a delay, unless the flag is raised.
    Sleep(Duration, Cancel, Timer),
    /// Let cancelled work that waits for something see its flag.
    Wake(Cancel),
    /// Put a job's image in the memory cache, and report back.
    Publish(JobId, CacheKey, Image),
    /// Work out keys and look in the memory cache, and report back.
    LookUp(Lookup),
    /// Report back once the lookups are done, since one of them may want this source's fetch again.
    ReviewFetch(CacheKey),
    /// Deliver what is in the mailbox. The notification moves there before the lock is released.
    Notify(Arc<Mailbox>, Option<Notification>),
    /// Drop something outside the lock.
    Discard(#[allow(dead_code, reason = "it is only dropped")] Box<dyn Send>),
}

impl Effect {
    /// Effects run by ascending phase. Work starts before any callback can block on its result,
    /// and a picture is released only after its target has been told.
    pub(super) fn phase(&self) -> u8 {
        match self {
            Self::Start(..) | Self::Write(_) | Self::Sleep(..) | Self::Wake(_) => 0,
            Self::Publish(..) => 1,
            Self::LookUp(_) => 2,
            Self::ReviewFetch(_) => 3,
            Self::Notify(..) => 4,
            Self::Discard(_) => 5,
        }
    }
}

/// Whom a timer is for.
#[derive(Clone, Copy, Debug)]
pub(super) enum Timer {
    Retry(PartId),
    Frame(PlaybackId),
    /// One timer serves all requests, so that a burst of memory hits wakes a thread only once.
    PostponedChecks,
}

/// What a task does once its turn has come.
pub(super) enum Work {
    LookUp(Lookup),
    ReadRecord(CacheKey),
    /// With the record that describes the original.
    ReadOriginal(CacheKey, Record),
    ReadResult(JobId, Arc<Load>, Version),
    Fetch(FetchOrder),
    Decode(JobId, Arc<Load>, Input),
    Preview(JobId, Arc<Load>, Bytes),
    NextFrame(PlaybackId, FrameOrder),
}

/// A result as the disk cache keeps it. An animation is kept as its original bytes.
#[derive(Clone)]
pub(super) enum StoredResult {
    Still(Image),
    Animation(Bytes),
}

/// How an original was decoded.
pub(super) struct DecodedFor {
    pub(super) load: Arc<Load>,
    pub(super) is_all_received: bool,
}

/// A change to the disk cache.
pub(super) enum DiskChange {
    PutRecord(CacheKey, Record),
    /// A whole original comes with the decode that proved it, which may have left its verifying.
    PutOriginal(Entry, Bytes, Option<DecodedFor>),
    PutResult(Entry, StoredResult),
    /// Reads a record and its original back, since a cache may decline an entry without an error.
    Confirm(CacheKey, Record),
    Remove(Entry),
    RemoveSource(Digest),
    Clear,
    Flush,
}

impl DiskChange {
    /// The memory that it keeps alive while it waits.
    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::PutOriginal(_, bytes, _) | Self::PutResult(_, StoredResult::Animation(bytes)) => {
                bytes.capacity()
            }
            Self::PutResult(_, StoredResult::Still(image)) => image.memory_bytes(),
            _ => 0,
        }
    }
}

/// A change in the write queue, and who hears how it went.
pub(super) struct Write {
    pub(super) change: DiskChange,
    pub(super) author: Author,
}

/// Who queued a write.
pub(super) enum Author {
    Source(CacheKey),
    /// The application, which may be waiting.
    Caller(oneshot::Sender<Result<(), Error>>),
}
