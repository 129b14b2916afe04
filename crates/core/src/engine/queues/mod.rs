//! All work that waits or runs. Nothing here knows about pictures; [`scheduler`] says what starts next.
//!
//! | A task that is | On | Becomes |
//! |---|---|---|
//! | | `enqueue` | waiting |
//! | waiting | `start_next`, when its lane has room for its rank | running |
//! | waiting | `cancel` | gone |
//! | running | `cancel`, or `interrupt_next` for more urgent work | running, with its flag raised |
//! | running | `finish` | gone |
//!
//! Threads are given only what is to run now, which is why a rank can change while a task waits.

mod bodies;
mod concurrency;
mod downloads;
mod pace;
mod rank;
mod scheduler;
#[cfg(test)]
mod tests;
mod writes;

use std::sync::Arc;
use std::time::{Duration, SystemTime};

use rustc_hash::FxHashMap;

pub(super) use self::bodies::{BodyMemory, Claim};
pub use self::concurrency::Concurrency;
use self::pace::DownloadPace;
pub(super) use self::rank::Rank;
use self::rank::Ticket;
use self::scheduler::{Holds, Scheduler};
pub(super) use self::writes::{WriteBacklog, WriteQueue};
use crate::cancel::Cancel;

/// Names a task. A later one has a higher id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TaskId(u64);

/// The resource that a task waits for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Lane {
    /// Reads of records and results, and hashing for a key. They may end a load, so they never wait for decodes.
    CacheReads,
    /// Reads of files and of originals on disk.
    Originals,
    /// Decodes and previews, with the memory that they keep alive while they wait.
    Decodes {
        input_bytes: usize,
    },
    Frames,
    Downloads(Arc<str>),
}

/// A running task's hold on its lane. It must come back to [`Queues::finish`], cancelled or not.
#[derive(Clone)]
pub(super) struct Permit {
    pub(super) task: TaskId,
    pub(super) cancel: Cancel,
    pub(super) rank: Rank,
}

struct Task<O> {
    owner: O,
    lane: Lane,
    rank: Rank,
    /// The age of the load that it belongs to, so that a later step does not queue behind newer loads.
    age: u64,
    /// `None` while it waits.
    cancel: Option<Cancel>,
}

/// The tasks of owners of type `O`, the writes of type `W`, and the memory for bodies.
pub(super) struct Queues<O, W> {
    pub(super) bodies: BodyMemory,
    pub(super) writes: WriteQueue<W>,
    tasks: FxHashMap<TaskId, Task<O>>,
    scheduler: Scheduler,
    pace: DownloadPace,
    running_decodes: Vec<TaskId>,
    holds_preload_downloads: bool,
    last_task: u64,
}

impl<O: Copy, W> Queues<O, W> {
    pub(super) fn new(limits: Concurrency, body_memory_bytes: usize) -> Self {
        Self {
            bodies: BodyMemory::new(body_memory_bytes),
            writes: WriteQueue::new(),
            tasks: FxHashMap::default(),
            scheduler: Scheduler::new(limits),
            pace: DownloadPace::default(),
            running_decodes: Vec::new(),
            holds_preload_downloads: false,
            last_task: 0,
        }
    }

    pub(super) fn enqueue(&mut self, owner: O, lane: Lane, rank: Rank, age: u64) -> TaskId {
        self.last_task += 1;
        let id = TaskId(self.last_task);
        self.scheduler.insert(&lane, Ticket::new(rank, age, id));
        self.tasks.insert(id, Task { owner, lane, rank, age, cancel: None });
        id
    }

    /// Moves a waiting task. The rank of a running one decides whether it is interrupted or paced.
    pub(super) fn set_rank(&mut self, id: TaskId, rank: Rank) {
        let task = self.tasks.get_mut(&id).expect("an owner forgets a task when it ends");
        if task.cancel.is_none() && task.rank != rank {
            self.scheduler.remove(&task.lane, Ticket::new(task.rank, task.age, id));
            self.scheduler.insert(&task.lane, Ticket::new(rank, task.age, id));
        }
        task.rank = rank;
    }

    /// Withdraws a waiting task, or raises and returns the flag of a running one.
    pub(super) fn cancel(&mut self, id: TaskId) -> Option<Cancel> {
        let task = &self.tasks[&id];
        if let Some(flag) = &task.cancel {
            flag.raise();
            return Some(flag.clone());
        }
        self.scheduler.remove(&task.lane, Ticket::new(task.rank, task.age, id));
        self.tasks.remove(&id);
        None
    }

    /// The next task that may run, which now counts as running.
    pub(super) fn start_next(&mut self) -> Option<(O, Permit)> {
        if self.tasks.is_empty() {
            return None;
        }
        // A preload is there to fill the disk cache, so it waits while that would drop its entries.
        let disk_is_behind = self.writes.backlog() > WriteBacklog::Short;
        let holds = Holds {
            bodies: disk_is_behind.then_some(Rank::Preload),
            downloads: self.holds_preload_downloads.then_some(Rank::Preload),
        };
        let ticket = self.scheduler.start_next(holds)?;
        let task = self.tasks.get_mut(&ticket.task).expect("every ticket has its task");
        if matches!(task.lane, Lane::Decodes { .. }) {
            self.scheduler.remove(&task.lane, ticket);
            self.running_decodes.push(ticket.task);
        }
        let cancel = task.cancel.insert(Cancel::default()).clone();
        Some((task.owner, Permit { task: ticket.task, cancel, rank: task.rank }))
    }

    /// Called when a task has started. An animation does not count as the screen loading.
    pub(super) fn note_start(&mut self, permit: &Permit, now: SystemTime) {
        if !permit.rank.is_background() && self.tasks[&permit.task].lane != Lane::Frames {
            self.pace.note_screen_task(now);
        }
    }

    /// How long a running download must rest for the `bytes` that it has received.
    pub(super) fn charge_download(
        &mut self,
        permit: &Permit,
        bytes: usize,
        now: SystemTime,
    ) -> Option<Duration> {
        // Not the permit's rank: a request for the screen may have joined since it started.
        self.tasks[&permit.task].rank.is_background().then(|| self.pace.charge(bytes, now))?
    }

    /// Raises and returns the flag of a decode that is in the way of a more urgent one. Its owner
    /// still wants it, and queues it again when it reports back.
    pub(super) fn interrupt_next(&mut self) -> Option<Cancel> {
        let running = self.running_decodes.iter().filter_map(|id| {
            let task = &self.tasks[id];
            Some((task.rank, *id, task.cancel.as_ref()?))
        });
        self.scheduler.decode_to_interrupt(running).inspect(|flag| flag.raise()).cloned()
    }

    pub(super) fn finish(&mut self, permit: &Permit) {
        let task = self.tasks.remove(&permit.task).expect("a permit comes back once");
        self.scheduler.finish(&task.lane);
        self.running_decodes.retain(|&id| id != permit.task);
    }

    /// Notes whether `origin` carries many downloads on one connection.
    pub(super) fn set_multiplexing(&mut self, origin: &Arc<str>, multiplexes: bool) {
        self.scheduler.downloads.set_multiplexing(origin, multiplexes);
    }

    /// Keeps downloads of the lowest rank waiting, as on a network that costs money.
    pub(super) fn hold_preload_downloads(&mut self, hold: bool) {
        self.holds_preload_downloads = hold;
    }

    pub(super) fn running_downloads(&self) -> usize {
        self.scheduler.downloads.running()
    }

    pub(super) fn running_decodes(&self) -> usize {
        self.running_decodes.len()
    }

    /// Whether a task still waits or runs.
    pub(super) fn contains(&self, id: TaskId) -> bool {
        self.tasks.contains_key(&id)
    }

    /// The tasks that wait, each of which its owner must still know.
    pub(super) fn waiting(&self) -> impl Iterator<Item = TaskId> {
        self.tasks.iter().filter(|(_, task)| task.cancel.is_none()).map(|(id, _)| *id)
    }

    /// Panics unless the counts of the lanes equal what is running.
    pub(super) fn check_invariants(&self) {
        let mut running = [0; 5];
        for task in self.tasks.values().filter(|task| task.cancel.is_some()) {
            running[match task.lane {
                Lane::CacheReads => 0,
                Lane::Originals => 1,
                Lane::Decodes { .. } => 2,
                Lane::Frames => 3,
                Lane::Downloads(_) => 4,
            }] += 1;
        }
        assert_eq!(running, self.scheduler.running(), "a lane has miscounted");
        assert_eq!(running[2], self.running_decodes.len(), "the list of running decodes is wrong");
    }
}
