//! What must be true of the parts between events.

use std::collections::{BTreeMap, BTreeSet};

use super::Machine;

/// Debug builds with the `testing` feature check. Nobody else pays for it.
const IS_CHECKED: bool = cfg!(all(debug_assertions, any(test, feature = "testing")));

/// A check reads every table. Past this many entries it runs less often, so that a test with
/// thousands of loads does not take quadratic time.
const ENTRIES_CHECKED_PER_EVENT: usize = 64;

impl Machine {
    pub(super) fn check_invariants_in_tests(&mut self) {
        if IS_CHECKED {
            self.events_since_check += 1;
            let entries = self.requests.len() + self.cx.queues.writes.len();
            if entries <= ENTRIES_CHECKED_PER_EVENT || self.events_since_check >= entries {
                self.events_since_check = 0;
                self.check_invariants();
            }
        }
    }

    /// Each part is sound in itself, and agrees with its neighbours. Together that makes a chain
    /// from every unfinished request to a task in the queues, so nothing can be stuck.
    fn check_invariants(&self) {
        self.requests.check_invariants(|manager| self.managers.run_state(manager));
        self.jobs.check_invariants();
        self.animations.check_invariants();
        self.sources.check_invariants();
        self.cx.queues.check_invariants();

        let subscriptions = BTreeSet::from_iter(self.requests.subscriptions());
        assert_eq!(subscriptions, self.jobs.subscribers().collect(), "requests and jobs disagree");
        let animated = BTreeSet::from_iter(self.requests.animated());
        assert_eq!(
            animated,
            self.animations.targets().collect(),
            "requests and animations disagree"
        );
        let needs = BTreeMap::from_iter(self.jobs.needs());
        assert_eq!(needs, self.sources.clients().collect(), "jobs and sources disagree");

        let owned = self.requests.tasks().chain(self.jobs.tasks()).chain(self.animations.tasks());
        let owned = BTreeSet::from_iter(owned.chain(self.sources.tasks()));
        assert!(
            owned.iter().all(|&task| self.cx.queues.contains(task)),
            "a part waits for no task"
        );
        assert!(
            self.cx.queues.waiting().all(|task| owned.contains(&task)),
            "a task waits for nobody"
        );
    }
}
