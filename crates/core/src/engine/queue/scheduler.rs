//! The queues of all waiting work, and the limits on what runs.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::downloads::Downloads;
use super::ticket::Ticket;
use crate::options::Priority;

/// How much work runs at once. A zero counts as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Concurrency {
    /// Decodes, each on a thread of its own. Default: the number of cores.
    pub decodes: usize,
    /// Reads of resized pictures from disk, and as many again of originals and files. Default: 2.
    pub disk_reads: usize,
    /// Downloads. A quarter of them is kept for origins that have none running. Default: 24.
    pub downloads: usize,
    /// Downloads from one scheme, host and port. Default: 6.
    pub downloads_per_origin: usize,
}

impl Concurrency {
    /// The threads that disk reads and the one disk writer need between them.
    pub fn io_threads(&self) -> usize {
        2 * self.disk_reads.max(1) + 1
    }
}

impl Default for Concurrency {
    fn default() -> Self {
        let decodes = std::thread::available_parallelism().map_or(1, usize::from);
        Self { decodes, disk_reads: 2, downloads: 24, downloads_per_origin: 6 }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Lane {
    /// Small reads that may end a load, so they never wait for decodes.
    Lookups,
    /// Files and originals from disk.
    Originals,
    Decodes,
    /// Frames and previews, which take turns with decodes on the same threads.
    Frames,
    Downloads(Arc<str>),
}

/// Where a piece of work waits.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    lane: Lane,
    ticket: Ticket,
}

/// Bytes that wait for a decode or the disk, above which no more are fetched.
const MOST_BACKLOG: usize = 32 << 20;

pub(crate) struct Scheduler<T> {
    limits: Concurrency,
    /// Lookups, originals, decodes and frames, each with the bytes that it keeps alive.
    waiting: [BTreeMap<Ticket, (T, usize)>; 4],
    running: [usize; 4],
    downloads: Downloads<T>,
    backlog: usize,
    frames_turn: bool,
}

const LOCAL_LANES: [Lane; 4] = [Lane::Lookups, Lane::Originals, Lane::Decodes, Lane::Frames];
const LOOKUPS: usize = 0;
const ORIGINALS: usize = 1;
const DECODES: usize = 2;
const FRAMES: usize = 3;

impl Lane {
    fn index(&self) -> Result<usize, &Arc<str>> {
        match self {
            Self::Lookups => Ok(LOOKUPS),
            Self::Originals => Ok(ORIGINALS),
            Self::Decodes => Ok(DECODES),
            Self::Frames => Ok(FRAMES),
            Self::Downloads(server) => Err(server),
        }
    }
}

impl<T> Scheduler<T> {
    pub(crate) fn new(mut limits: Concurrency) -> Self {
        (limits.decodes, limits.disk_reads) = (limits.decodes.max(1), limits.disk_reads.max(1));
        Self {
            limits,
            waiting: Default::default(),
            running: [0; 4],
            downloads: Downloads::new(limits.downloads.max(1), limits.downloads_per_origin.max(1)),
            backlog: 0,
            frames_turn: false,
        }
    }

    /// `age` must be unique within the lane. `bytes` is the memory that the work holds while it waits.
    pub(crate) fn enqueue(
        &mut self,
        lane: Lane,
        priority: Priority,
        age: u64,
        work: T,
        bytes: usize,
    ) -> Place {
        let ticket = Ticket { priority: Reverse(priority), age };
        match lane.index() {
            Ok(index) => {
                self.backlog += bytes;
                self.waiting[index].insert(ticket, (work, bytes));
            }
            Err(server) => self.downloads.insert(server, ticket, work),
        }
        Place { lane, ticket }
    }

    pub(crate) fn withdraw(&mut self, place: &Place) -> Option<(T, usize)> {
        match place.lane.index() {
            Ok(index) => self.waiting[index]
                .remove(&place.ticket)
                .inspect(|(_, bytes)| self.backlog -= bytes),
            Err(server) => self.downloads.remove(server, place.ticket).map(|work| (work, 0)),
        }
    }

    pub(crate) fn reprioritize(&mut self, place: &mut Place, priority: Priority) {
        if place.ticket.priority.0 != priority
            && let Some((work, bytes)) = self.withdraw(place)
        {
            *place = self.enqueue(place.lane.clone(), priority, place.ticket.age, work, bytes);
        }
    }

    /// The next work that may run. `unwritten` is the memory that waits for the disk.
    ///
    /// Fetching waits while decoding is behind. Otherwise a fast source would pile up in memory,
    /// and past the reach of priorities.
    pub(crate) fn start_next(&mut self, unwritten: usize) -> Option<(Lane, T)> {
        let Concurrency { decodes, disk_reads, .. } = self.limits;
        let has_room = self.backlog + unwritten < MOST_BACKLOG;
        let can_decode = self.running[DECODES] + self.running[FRAMES] < decodes;
        let (first, second) = if self.frames_turn { (FRAMES, DECODES) } else { (DECODES, FRAMES) };
        let open = [
            (first, can_decode),
            (second, can_decode),
            (LOOKUPS, self.running[LOOKUPS] < disk_reads),
            (
                ORIGINALS,
                self.running[ORIGINALS] < disk_reads
                    && has_room
                    && self.waiting[DECODES].len() < decodes,
            ),
        ];
        for (index, _) in open.into_iter().filter(|&(_, is_open)| is_open) {
            if let Some((_, (work, bytes))) = self.waiting[index].pop_first() {
                self.running[index] += 1;
                self.backlog -= bytes;
                self.frames_turn = index == DECODES || (self.frames_turn && index != FRAMES);
                return Some((LOCAL_LANES[index].clone(), work));
            }
        }
        let (server, work) = has_room.then(|| self.downloads.start_next())??;
        Some((Lane::Downloads(server), work))
    }

    pub(crate) fn finish(&mut self, lane: &Lane) {
        match lane.index() {
            Ok(index) => self.running[index] -= 1,
            Err(server) => self.downloads.finish(server),
        }
    }

    pub(crate) fn running_downloads(&self) -> usize {
        self.downloads.running()
    }

    pub(crate) fn running_decodes(&self) -> usize {
        self.running[DECODES] + self.running[FRAMES]
    }
}
