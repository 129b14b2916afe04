//! Those who share one job.

use std::collections::BTreeMap;

use crate::engine::ids::PartId;
use crate::engine::queues::Rank;

/// The job goes on while there is any subscriber, at the highest of their ranks. No question takes
/// longer with more of them.
#[derive(Default)]
pub(super) struct Subscribers {
    members: BTreeMap<PartId, Subscriber>,
    by_rank: [u32; Rank::ALL.len()],
    taking_stale: u32,
}

/// What a job remembers of a [`Subscription`](super::Subscription).
#[derive(Clone, Copy)]
pub(super) struct Subscriber {
    pub(super) rank: Rank,
    pub(super) takes_stale: bool,
}

impl Subscribers {
    pub(super) fn insert(&mut self, part: PartId, subscriber: Subscriber) {
        let earlier = self.members.insert(part, subscriber);
        debug_assert!(earlier.is_none(), "a part subscribes once");
        self.by_rank[subscriber.rank as usize] += 1;
        self.taking_stale += u32::from(subscriber.takes_stale);
    }

    pub(super) fn remove(&mut self, part: PartId) -> Subscriber {
        let subscriber = self.members.remove(&part).expect("only a subscriber leaves");
        self.by_rank[subscriber.rank as usize] -= 1;
        self.taking_stale -= u32::from(subscriber.takes_stale);
        subscriber
    }

    pub(super) fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    pub(super) fn rank(&self) -> Rank {
        Rank::ALL
            .into_iter()
            .rfind(|&rank| self.by_rank[rank as usize] > 0)
            .unwrap_or(Rank::Preload)
    }

    pub(super) fn any_takes_stale(&self) -> bool {
        self.taking_stale > 0
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (PartId, Subscriber)> {
        self.members.iter().map(|(&part, &subscriber)| (part, subscriber))
    }
}
