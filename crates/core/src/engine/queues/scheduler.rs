//! What starts next.
//!
//! Each lane starts its highest rank first, then its oldest task. Beyond that these rules hold,
//! and all of them serve what is on screen:
//!
//! 1. Background work leaves the last places of a lane free: see [`Rank::share_of`].
//! 2. Frames have a thread of their own, and share the others only while no decode for the screen waits.
//! 3. A decode is interrupted if it is in the background and a higher rank waits for its thread, or
//!    if an `Immediate` one does.
//! 4. Nothing more is read or downloaded while decoding is behind, or bodies would pile up in
//!    memory. Only the backlog of a task's own rank and above counts against it.
//! 5. Preloads are not read or downloaded while the disk is behind, nor downloaded on a network
//!    whose policy [holds](Holds) them.
//! 6. A download also needs room at its origin, and the last connections are for origins that have
//!    none running. [`Downloads`] keeps those counts.
//!
//! A body's size is known only once its task has started. If there is no memory for it, the task
//! ends and is queued again when [there is](super::BodyMemory).

use std::collections::BTreeSet;

use super::downloads::Downloads;
use super::rank::{Rank, Ticket};
use super::{Concurrency, Lane, TaskId};
use crate::cancel::Cancel;

/// Decoding is behind when this many bytes wait for it.
const DECODE_BACKLOG_BYTES: usize = 32 << 20;

/// The tickets of all waiting tasks, and the counts of those that run.
pub(super) struct Scheduler {
    decode_limit: usize,
    read_limit: usize,
    cache_reads: LocalLane,
    originals: LocalLane,
    decodes: LocalLane,
    frames: LocalLane,
    pub(super) downloads: Downloads,
    /// The decodes that wait, by rank.
    decode_backlog: [Backlog; Rank::ALL.len()],
}

/// A lane whose tasks run on this device.
#[derive(Default)]
struct LocalLane {
    waiting: BTreeSet<Ticket>,
    running: usize,
}

#[derive(Clone, Copy, Default)]
struct Backlog {
    tasks: usize,
    bytes: usize,
}

/// The ranks up to which work waits for a reason outside the lanes. `None` holds nothing.
#[derive(Clone, Copy)]
pub(super) struct Holds {
    /// Reads of files and originals, and downloads.
    pub(super) bodies: Option<Rank>,
    pub(super) downloads: Option<Rank>,
}

impl LocalLane {
    /// Starts the first task if `may_start` allows its rank. If not, no later one could start either.
    fn start_if(&mut self, may_start: impl FnOnce(Rank, usize) -> bool) -> Option<Ticket> {
        self.waiting.first().filter(|ticket| may_start(ticket.rank(), self.running))?;
        self.running += 1;
        self.waiting.pop_first()
    }
}

impl Scheduler {
    pub(super) fn new(limits: Concurrency) -> Self {
        Self {
            decode_limit: limits.decodes.max(1),
            read_limit: limits.disk_reads.max(1),
            cache_reads: LocalLane::default(),
            originals: LocalLane::default(),
            decodes: LocalLane::default(),
            frames: LocalLane::default(),
            downloads: Downloads::new(limits),
            decode_backlog: Default::default(),
        }
    }

    /// Takes the next task that may run out of its lane, and counts it as running.
    pub(super) fn start_next(&mut self, holds: Holds) -> Option<Ticket> {
        let Self { decode_limit, read_limit, decode_backlog, .. } = *self;
        let has_free_thread = self.decodes.running + self.frames.running <= decode_limit;
        let screen_waits =
            self.decodes.waiting.first().is_some_and(|first| !first.rank().is_background());
        let backlog_from = |rank: Rank| {
            let add = |sum: Backlog, more: &Backlog| Backlog {
                tasks: sum.tasks + more.tasks,
                bytes: sum.bytes + more.bytes,
            };
            decode_backlog[rank as usize..].iter().fold(Backlog::default(), add)
        };
        let may_take_body =
            |rank| Some(rank) > holds.bodies && backlog_from(rank).bytes < DECODE_BACKLOG_BYTES;

        let frame = |_, running| {
            running == 0 || (has_free_thread && running < decode_limit && !screen_waits)
        };
        let decode = |rank: Rank, running| has_free_thread && running < rank.share_of(decode_limit);
        let cache_read = |rank: Rank, running| running < rank.share_of(read_limit);
        // A local read is quick, so it need be no further ahead than one round of decodes.
        let original = |rank: Rank, running| {
            running < rank.share_of(read_limit)
                && may_take_body(rank)
                && backlog_from(rank).tasks < decode_limit
        };
        let download = |rank| Some(rank) > holds.downloads && may_take_body(rank);

        (self.frames.start_if(frame))
            .or_else(|| self.decodes.start_if(decode))
            .or_else(|| self.cache_reads.start_if(cache_read))
            .or_else(|| self.originals.start_if(original))
            .or_else(|| self.downloads.start_next(download))
    }

    /// Of the running decodes, one that should give its thread to a waiting one.
    pub(super) fn decode_to_interrupt<'a>(
        &self,
        running: impl Iterator<Item = (Rank, TaskId, &'a Cancel)> + Clone,
    ) -> Option<&'a Cancel> {
        // Those that are already stopping will serve the first who wait.
        let stopping = running.clone().filter(|(.., cancel)| cancel.is_raised()).count();
        let waiting = self.decodes.waiting.iter().nth(stopping)?.rank();
        let candidates = running.filter(|(.., cancel)| !cancel.is_raised());
        let (rank, _, cancel) =
            candidates.min_by_key(|&(rank, task, _)| (rank, std::cmp::Reverse(task)))?;
        let must_yield = rank < waiting && (rank.is_background() || waiting == Rank::Immediate);
        let would_help = self.decodes.running == waiting.share_of(self.decode_limit);
        (must_yield && would_help).then_some(cancel)
    }

    pub(super) fn insert(&mut self, lane: &Lane, ticket: Ticket) {
        match lane {
            Lane::Downloads(origin) => self.downloads.insert(origin, ticket),
            local => _ = self.local(local).waiting.insert(ticket),
        }
        if let Lane::Decodes { input_bytes } = lane {
            let backlog = &mut self.decode_backlog[ticket.rank() as usize];
            backlog.tasks += 1;
            backlog.bytes += input_bytes;
        }
    }

    /// Called when a task stops waiting, also because it has started.
    pub(super) fn remove(&mut self, lane: &Lane, ticket: Ticket) {
        match lane {
            Lane::Downloads(origin) => self.downloads.remove(origin, ticket),
            local => _ = self.local(local).waiting.remove(&ticket),
        }
        if let Lane::Decodes { input_bytes } = lane {
            let backlog = &mut self.decode_backlog[ticket.rank() as usize];
            backlog.tasks -= 1;
            backlog.bytes -= input_bytes;
        }
    }

    pub(super) fn finish(&mut self, lane: &Lane) {
        match lane {
            Lane::Downloads(origin) => self.downloads.finish(origin),
            local => self.local(local).running -= 1,
        }
    }

    /// The running cache reads, reads of originals, decodes, frames and downloads.
    pub(super) fn running(&self) -> [usize; 5] {
        let Self { cache_reads, originals, decodes, frames, downloads, .. } = self;
        [
            cache_reads.running,
            originals.running,
            decodes.running,
            frames.running,
            downloads.running(),
        ]
    }

    fn local(&mut self, lane: &Lane) -> &mut LocalLane {
        match lane {
            Lane::CacheReads => &mut self.cache_reads,
            Lane::Originals => &mut self.originals,
            Lane::Decodes { .. } => &mut self.decodes,
            Lane::Frames => &mut self.frames,
            Lane::Downloads(_) => unreachable!("downloads have a queue of their own"),
        }
    }
}
