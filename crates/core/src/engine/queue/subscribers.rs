//! Those who share one piece of work.

use std::collections::BTreeMap;

use crate::options::Priority;

/// The work goes on while there is any subscriber, at the highest of their priorities.
#[derive(Debug)]
pub(crate) struct Subscribers<K> {
    members: BTreeMap<K, Priority>,
    counts: [u32; Priority::ALL.len()],
}

impl<K> Default for Subscribers<K> {
    fn default() -> Self {
        Self { members: BTreeMap::new(), counts: Default::default() }
    }
}

impl<K: Ord + Copy> Subscribers<K> {
    /// Adds a subscriber, or changes its priority.
    pub(crate) fn insert(&mut self, member: K, priority: Priority) {
        self.remove(member);
        self.members.insert(member, priority);
        self.counts[priority as usize] += 1;
    }

    pub(crate) fn remove(&mut self, member: K) {
        if let Some(priority) = self.members.remove(&member) {
            self.counts[priority as usize] -= 1;
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// `None` when there is no subscriber.
    pub(crate) fn priority(&self) -> Option<Priority> {
        Priority::ALL.into_iter().rfind(|&priority| self.counts[priority as usize] > 0)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = K> {
        self.members.keys().copied()
    }
}
