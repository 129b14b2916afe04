//! The download queue, limited overall and for each origin.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::num::NonZeroUsize;
use std::sync::Arc;

use lru::LruCache;

use super::Concurrency;
use super::rank::{Rank, Ticket};

/// How many multiplexing origins are remembered between their downloads.
const REMEMBERED_ORIGINS: NonZeroUsize = NonZeroUsize::new(64).unwrap();

/// Downloads that wait or run, by origin. No step takes longer with more of them waiting.
pub(super) struct Downloads {
    limits: Concurrency,
    origins: HashMap<Arc<str>, OriginQueue>,
    /// The first ticket of each origin that has room, by the origin's [`Activity`].
    heads: [BTreeMap<Ticket, Arc<str>>; 3],
    multiplexing: LruCache<Arc<str>, ()>,
    running: usize,
    connections: usize,
}

/// The downloads of one origin. It exists while there are any.
struct OriginQueue {
    waiting: BTreeSet<Ticket>,
    running: usize,
    multiplexes: bool,
}

/// What an origin is doing, which decides the limits for its next download.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Activity {
    /// It may take the last quarter of the connections, so that a few stalled origins cannot hold
    /// up the rest.
    Idle,
    /// It needs a further connection.
    Busy,
    /// It needs none.
    Multiplexing,
}

impl OriginQueue {
    fn connections(&self) -> usize {
        if self.multiplexes { self.running.min(1) } else { self.running }
    }

    /// Its next download, if its own limit allows one.
    fn head(&self, limits: &Concurrency) -> Option<(Activity, Ticket)> {
        let ticket = *self.waiting.first()?;
        let (activity, limit) = match (self.running, self.multiplexes) {
            (0, _) => (Activity::Idle, 1),
            (_, false) => (Activity::Busy, limits.downloads_per_origin.max(1)),
            (_, true) => (Activity::Multiplexing, limits.stream_limit_per_origin()),
        };
        (self.running < ticket.rank().share_of(limit)).then_some((activity, ticket))
    }
}

impl Downloads {
    pub(super) fn new(limits: Concurrency) -> Self {
        Self {
            limits,
            origins: HashMap::new(),
            heads: Default::default(),
            multiplexing: LruCache::new(REMEMBERED_ORIGINS),
            running: 0,
            connections: 0,
        }
    }

    pub(super) fn running(&self) -> usize {
        self.running
    }

    pub(super) fn insert(&mut self, origin: &Arc<str>, ticket: Ticket) {
        self.edit(origin, |queue| _ = queue.waiting.insert(ticket));
    }

    pub(super) fn remove(&mut self, origin: &Arc<str>, ticket: Ticket) {
        self.edit(origin, |queue| _ = queue.waiting.remove(&ticket));
    }

    /// Starts the most urgent download that the limits allow, if `may_start` allows its rank.
    pub(super) fn start_next(&mut self, may_start: impl Fn(Rank) -> bool) -> Option<Ticket> {
        let heads = [Activity::Idle, Activity::Busy, Activity::Multiplexing]
            .into_iter()
            .filter_map(|activity| {
                let (ticket, origin) = self.heads[activity as usize].first_key_value()?;
                self.has_room(activity, ticket.rank()).then_some((*ticket, origin))
            });
        let (ticket, origin) = heads.min().filter(|(ticket, _)| may_start(ticket.rank()))?;
        self.edit(&origin.clone(), |queue| {
            queue.waiting.remove(&ticket);
            queue.running += 1;
        });
        Some(ticket)
    }

    fn has_room(&self, activity: Activity, rank: Rank) -> bool {
        let share = |limit: usize| {
            let open_to_origin = if activity == Activity::Idle { limit } else { limit - limit / 4 };
            open_to_origin.min(rank.share_of(limit))
        };
        self.running < share(self.limits.stream_limit())
            && (activity == Activity::Multiplexing
                || self.connections < share(self.limits.downloads.max(1)))
    }

    pub(super) fn finish(&mut self, origin: &Arc<str>) {
        self.edit(origin, |queue| queue.running -= 1);
    }

    /// Notes what an answer from `origin` has shown about it.
    pub(super) fn set_multiplexing(&mut self, origin: &Arc<str>, multiplexes: bool) {
        match multiplexes {
            true => self.multiplexing.put(origin.clone(), ()),
            false => self.multiplexing.pop(origin),
        };
        self.edit(origin, |queue| queue.multiplexes = multiplexes);
    }

    /// Changes one origin, and keeps the heads and the totals true.
    fn edit(&mut self, origin: &Arc<str>, change: impl FnOnce(&mut OriginQueue)) {
        let queue = self.origins.entry(origin.clone()).or_insert_with(|| OriginQueue {
            waiting: BTreeSet::new(),
            running: 0,
            multiplexes: self.multiplexing.contains(origin),
        });
        if let Some((activity, ticket)) = queue.head(&self.limits) {
            self.heads[activity as usize].remove(&ticket);
        }
        self.running -= queue.running;
        self.connections -= queue.connections();
        change(queue);
        self.running += queue.running;
        self.connections += queue.connections();
        if let Some((activity, ticket)) = queue.head(&self.limits) {
            self.heads[activity as usize].insert(ticket, origin.clone());
        }
        if queue.running == 0 && queue.waiting.is_empty() {
            self.origins.remove(origin);
        }
    }
}
