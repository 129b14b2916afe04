//! Which hosts may run: the whole pause and resume policy.
//!
//! | Event | State afterwards | Its requests |
//! |---|---|---|
//! | `Start` | `Running`, also if it was paused by hand | Go on, and retry temporary failures |
//! | `Stop` | `Stopped` | Pause, or end if the manager clears on stop. Pictures stay |
//! | `Pause` | `Paused`, unless stopped | Pause. Pictures stay, and animations play |
//! | `PauseAll` | The same | Pause, and let go of their pictures |
//! | `Resume` | `Running`, unless stopped | As for `Start` |
//! | `Reconnect` | Unchanged | Retry what the old network failed, now or once running |
//! | `ClearAll` | Unchanged | End |
//! | `Destroy` | Gone | End |
//!
//! This is how a stop pauses a download. A request that pauses leaves its job. A job ends with its
//! last subscriber and leaves its source. A source cancels its fetch when no job waits for it, and
//! keeps the bytes. So a download goes on exactly as long as some running request wants it. Only a
//! check of a stale picture also outlasts the jobs that are busy showing that picture.

use rustc_hash::FxHashMap;

use super::ids::ManagerId;

/// What can happen to a manager. Repeats are harmless.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ManagerEvent {
    Start,
    /// Follows `Start`, once the loads have begun again, and tells the targets.
    Started,
    Stop,
    Destroy,
    Pause,
    PauseAll,
    Resume,
    Reconnect,
    ClearAll,
    ClearOnStop(bool),
}

/// What a manager's requests may do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RunState {
    /// They load and play.
    Running,
    /// The host can be seen, so they play, but they do not load.
    Paused,
    /// They neither load nor play.
    Stopped,
}

/// What to do to each of a manager's requests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RequestAction {
    /// Load, pause, play or halt, as the run state now allows.
    Follow,
    /// As `Follow`, and try again what may now succeed.
    Retry,
    /// As `Follow`, and let go of the picture.
    Release,
    NoteNetworkChange,
    Clear,
    TellStarted,
    TellStopped,
    TellDestroyed,
}

/// The state of each host that has a manager.
#[derive(Default)]
pub(super) struct Managers {
    table: FxHashMap<ManagerId, Manager>,
    is_shut_down: bool,
}

struct Manager {
    run_state: RunState,
    clears_on_stop: bool,
    /// Targets hear of a stop only if they heard of the start before it.
    targets_heard_start: bool,
}

impl Managers {
    /// Adds a manager whose host has not started yet. After a shutdown it counts as destroyed.
    pub(super) fn add(&mut self, id: ManagerId) {
        if !self.is_shut_down {
            let run_state = RunState::Stopped;
            self.table.insert(
                id,
                Manager { run_state, clears_on_stop: false, targets_heard_start: false },
            );
        }
    }

    /// `None` once it is destroyed.
    pub(super) fn run_state(&self, id: ManagerId) -> Option<RunState> {
        self.table.get(&id).map(|manager| manager.run_state)
    }

    pub(super) fn ids(&self) -> Vec<ManagerId> {
        self.table.keys().copied().collect()
    }

    /// From now on no manager is added.
    pub(super) fn shut_down(&mut self) {
        self.is_shut_down = true;
    }

    /// Changes the manager, and says what that means for its requests, in order.
    pub(super) fn handle(
        &mut self,
        id: ManagerId,
        event: ManagerEvent,
    ) -> &'static [RequestAction] {
        use RequestAction::*;
        // Late: a manager's handle outlives its host.
        let Some(manager) = self.table.get_mut(&id) else { return &[] };
        let is_started = manager.run_state != RunState::Stopped;
        match event {
            ManagerEvent::Start if !is_started => {
                manager.run_state = RunState::Running;
                &[Retry]
            }
            ManagerEvent::Started if is_started && !manager.targets_heard_start => {
                manager.targets_heard_start = true;
                &[TellStarted]
            }
            ManagerEvent::Stop if is_started => {
                manager.run_state = RunState::Stopped;
                match (std::mem::take(&mut manager.targets_heard_start), manager.clears_on_stop) {
                    (true, true) => &[TellStopped, Clear],
                    (true, false) => &[TellStopped, Follow],
                    (false, true) => &[Clear],
                    (false, false) => &[Follow],
                }
            }
            ManagerEvent::Destroy => {
                self.table.remove(&id);
                &[TellDestroyed, Clear]
            }
            ManagerEvent::Pause | ManagerEvent::PauseAll => {
                if is_started {
                    manager.run_state = RunState::Paused;
                }
                if event == ManagerEvent::Pause { &[Follow] } else { &[Release] }
            }
            ManagerEvent::Resume if is_started => {
                manager.run_state = RunState::Running;
                &[Retry]
            }
            ManagerEvent::Reconnect if manager.run_state == RunState::Running => {
                &[NoteNetworkChange, Retry]
            }
            ManagerEvent::Reconnect => &[NoteNetworkChange],
            ManagerEvent::ClearAll => &[Clear],
            ManagerEvent::ClearOnStop(clears) => {
                manager.clears_on_stop = clears;
                &[]
            }
            ManagerEvent::Start
            | ManagerEvent::Started
            | ManagerEvent::Stop
            | ManagerEvent::Resume => &[],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::ManagerEvent::*;
    use super::RequestAction::*;
    use super::*;

    const ID: ManagerId = ManagerId(1);

    /// The state after the events, and the actions of the last.
    fn after(events: &[ManagerEvent]) -> (Option<RunState>, &'static [RequestAction]) {
        let mut managers = Managers::default();
        managers.add(ID);
        let actions = events.iter().fold(&[][..], |_, &event| managers.handle(ID, event));
        (managers.run_state(ID), actions)
    }

    #[test]
    fn a_start_undoes_a_pause_but_resuming_does_not_undo_a_stop() {
        assert_eq!(after(&[Start, Pause, Stop, Start]), (Some(RunState::Running), &[Retry][..]));
        assert_eq!(after(&[Start, Stop, Resume]), (Some(RunState::Stopped), &[][..]));
    }

    #[test]
    fn targets_hear_of_a_stop_once_and_only_after_a_start() {
        assert_eq!(after(&[Start, Started, Stop]).1, [TellStopped, Follow]);
        assert_eq!(after(&[Start, Stop]).1, [Follow]);
        assert_eq!(after(&[Start, Started, Stop, Stop]).1, []);
        assert_eq!(after(&[ClearOnStop(true), Start, Started, Stop]).1, [TellStopped, Clear]);
    }

    #[test]
    fn a_reconnect_while_paused_is_noted_for_later() {
        assert_eq!(after(&[Start, Pause, Reconnect]).1, [NoteNetworkChange]);
        assert_eq!(after(&[Start, Reconnect]).1, [NoteNetworkChange, Retry]);
    }

    #[test]
    fn a_destroyed_manager_hears_nothing_more() {
        assert_eq!(after(&[Start, Destroy]), (None, &[TellDestroyed, Clear][..]));
        assert_eq!(after(&[Destroy, Start]), (None, &[][..]));
    }
}
