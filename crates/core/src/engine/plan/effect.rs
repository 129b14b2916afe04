//! What the state machine asks its driver to do.

use std::sync::Arc;
use std::time::Duration;

use smallvec::SmallVec;

use super::{JobId, Load, PartId, Permit, SourceKey, Work, Write};
use crate::cache::CacheKey;
use crate::cancel::Cancel;
use crate::error::Error;
use crate::image::Image;
use crate::options::Spec;
use crate::size::Size;
use crate::target::{Letter, Mailbox, Seat};

pub(crate) type Effects = Vec<Effect>;

/// The large ones are boxed, so that the few of a memory hit are cheap to move.
pub(crate) enum Effect {
    /// Run work on another thread.
    Start(Box<(Permit, Work)>),
    /// Change the disk cache on another thread.
    Write(Box<Write>),
    /// Report back after a delay.
    Sleep(Duration, Cancel, Timer),
    /// Let a cancelled fetch or timer see that it is.
    Wake(Cancel),
    /// Put a job's image in the memory cache, and report back.
    Publish(JobId, Cancel, CacheKey, Image),
    /// Work out keys and look in the memory cache, and report back.
    Resolve(Resolve),
    /// Report back once the resolves are done: one of them may want this source's download to go on.
    Settle(SourceKey),
    /// Deliver a letter.
    Notify(Arc<Mailbox>, Option<Letter>),
    /// Drop something outside the lock, because that may run the user's code.
    Discard(#[allow(dead_code, reason = "it is only dropped")] Box<dyn Send>),
}

impl Effect {
    /// Effects run by ascending phase. Work starts before any callback can block on its result,
    /// and a picture is released only after its target has been told.
    pub(crate) fn phase(&self) -> u8 {
        match self {
            Self::Start(..) | Self::Write(_) | Self::Sleep(..) | Self::Wake(_) => 0,
            Self::Publish(..) => 1,
            Self::Resolve(_) => 2,
            Self::Settle(_) => 3,
            Self::Notify(..) => 4,
            Self::Discard(_) => 5,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Timer {
    Retry(PartId),
    Frame(Seat),
}

pub(crate) struct Resolve {
    pub(crate) seat: Seat,
    /// Parts that have moved on from this epoch ignore the answer.
    pub(crate) epoch: u64,
    pub(crate) spec: Arc<Spec>,
    /// Each part, best first, with its size. Those after a hit need no answer.
    pub(crate) parts: SmallVec<[(usize, Option<Size>); 2]>,
    /// How many images had been published when the question was put.
    pub(crate) published: u64,
}

pub(crate) enum Answer {
    Hit(Image),
    /// In memory, but its source may have changed.
    Stale(Image, Arc<Load>),
    Miss(Arc<Load>),
    Failed(Error),
}
