//! What statistics and the invariant check ask of the requests.

use super::Requests;
use super::request::{Part, PartState};
use crate::engine::ids::{ManagerId, PartId};
use crate::engine::managers::RunState;
use crate::engine::queues::TaskId;
use crate::engine::statistics::Hits;
use crate::target::{TargetId, TargetSize};

impl Requests {
    pub(crate) fn len(&self) -> usize {
        self.table.len()
    }

    pub(crate) fn hits(&self) -> Hits {
        self.outbox.hits
    }

    pub(crate) fn failures(&self) -> u64 {
        self.outbox.failures
    }

    pub(crate) fn subscriptions(&self) -> impl Iterator<Item = PartId> {
        self.table.values().flat_map(|request| {
            let loading =
                (0..request.parts.len()).filter(|&index| request.parts[index].state.has_job());
            loading.map(|index| request.part_id(index))
        })
    }

    /// Every target that shows an animation, and whether it can be seen.
    pub(crate) fn animated(&self) -> impl Iterator<Item = (TargetId, bool)> {
        self.table
            .values()
            .filter_map(|request| Some((request.target, request.shown.as_ref()?.is_playing?)))
    }

    pub(crate) fn tasks(&self) -> impl Iterator<Item = TaskId> {
        let parts = self.table.values().flat_map(|request| &request.parts);
        parts.filter_map(
            |part| if let PartState::Hashing(task) = part.state { Some(task) } else { None },
        )
    }

    /// Panics unless every request that may run and is not finished has something under way, and no
    /// other has a job.
    pub(crate) fn check_invariants(&self, run_state: impl Fn(ManagerId) -> Option<RunState>) {
        for request in self.table.values() {
            assert_eq!(
                Some(request.run_state),
                run_state(request.manager),
                "a request has missed a host's event"
            );
            let is_under_way = |(index, part): (usize, &Part)| match part.state {
                PartState::Idle => {
                    request.is_due(index) && request.size(index) == TargetSize::Unknown
                }
                PartState::Paused
                | PartState::Done
                | PartState::Outdated(_)
                | PartState::Failed(_) => false,
                _ => true,
            };
            let has_ended = request.full_picture().is_some() || request.failure().is_some();
            match request.may_load() {
                true => assert!(
                    has_ended || request.parts.iter().enumerate().any(is_under_way),
                    "a request is stuck"
                ),
                false => assert!(
                    !request.parts.iter().any(|part| part.state.has_job()),
                    "a paused request loads"
                ),
            }
            request.check_announced();
        }
    }
}
