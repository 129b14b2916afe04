//! The whole pause and resume policy.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::Machine;
use crate::target::{Notice, Seat};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ManagerId(u64);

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

/// Tracks the requests of one host, and through them its targets.
#[derive(Default)]
pub(super) struct Manager {
    pub(super) seats: FxHashSet<Seat>,
    pub(super) is_started: bool,
    /// Counts reconnects, so that a load can tell whether one happened while it ran.
    pub(super) reconnects: u64,
    is_paused: bool,
    clears_on_stop: bool,
    targets_heard_start: bool,
}

impl Manager {
    pub(super) fn is_running(&self) -> bool {
        self.is_started && !self.is_paused
    }
}

impl Machine {
    /// A manager whose host has not started yet.
    pub(crate) fn add_manager(&mut self) -> ManagerId {
        let id = ManagerId(self.next_serial());
        if !self.is_shut_down {
            self.managers.insert(id, Manager::default());
        }
        id
    }

    pub(crate) fn is_running(&self, id: ManagerId) -> bool {
        self.managers.get(&id).is_some_and(Manager::is_running)
    }

    pub(crate) fn manager_event(&mut self, id: ManagerId, event: ManagerEvent) {
        let Some(manager) = self.managers.get_mut(&id) else { return };
        match event {
            ManagerEvent::Start if !manager.is_started => {
                (manager.is_started, manager.is_paused) = (true, false);
                self.for_each_request(id, Self::resume);
                self.for_each_request(id, Self::advance_playback);
            }
            ManagerEvent::Started if manager.is_started && !manager.targets_heard_start => {
                manager.targets_heard_start = true;
                self.for_each_request(id, |machine, seat| {
                    machine.notify(seat, Notice::HostStarted)
                });
            }
            ManagerEvent::Stop if manager.is_started => {
                manager.is_started = false;
                let heard_start = std::mem::take(&mut manager.targets_heard_start);
                let end_load = if manager.clears_on_stop { Self::clear } else { Self::pause };
                if heard_start {
                    self.for_each_request(id, |machine, seat| {
                        machine.notify(seat, Notice::HostStopped)
                    });
                }
                self.for_each_request(id, end_load);
                self.for_each_request(id, Self::advance_playback);
            }
            ManagerEvent::Destroy => {
                self.for_each_request(id, |machine, seat| {
                    machine.notify(seat, Notice::HostDestroyed)
                });
                self.for_each_request(id, Self::clear);
                self.managers.remove(&id);
            }
            ManagerEvent::Pause | ManagerEvent::PauseAll => {
                manager.is_paused = true;
                self.for_each_request(
                    id,
                    if event == ManagerEvent::Pause { Self::pause } else { Self::release },
                );
            }
            ManagerEvent::Resume => {
                manager.is_paused = false;
                if manager.is_running() {
                    self.for_each_request(id, Self::resume);
                }
            }
            ManagerEvent::Reconnect if manager.is_running() => {
                manager.reconnects += 1;
                self.for_each_request(id, Self::resume);
            }
            ManagerEvent::ClearAll => self.for_each_request(id, Self::clear),
            ManagerEvent::ClearOnStop(clears) => manager.clears_on_stop = clears,
            ManagerEvent::Start
            | ManagerEvent::Started
            | ManagerEvent::Stop
            | ManagerEvent::Reconnect => {}
        }
    }

    /// Releases the pictures of hosts that are out of sight. Their next start loads them again.
    pub(crate) fn pause_stopped_managers(&mut self) {
        for id in self.manager_ids() {
            if self.managers.get(&id).is_some_and(|manager| !manager.is_started) {
                self.manager_event(id, ManagerEvent::PauseAll);
            }
        }
    }

    /// Ends every load. Disk writes go on until they are done.
    pub(crate) fn shut_down(&mut self) {
        self.is_shut_down = true;
        for id in self.manager_ids() {
            self.manager_event(id, ManagerEvent::Destroy);
        }
    }

    fn manager_ids(&self) -> Vec<ManagerId> {
        self.managers.keys().copied().collect()
    }

    /// In queue order, because the first to resume takes the first free place.
    fn for_each_request(&mut self, id: ManagerId, action: impl Fn(&mut Self, Seat)) {
        let seats = self.managers.get(&id).into_iter().flat_map(|manager| &manager.seats);
        let mut order: Vec<_> = seats
            .filter_map(|seat| {
                self.requests.get(seat).map(|r| (Reverse(r.priority(0)), r.id, *seat))
            })
            .collect();
        order.sort_unstable();
        order.into_iter().for_each(|(.., seat)| action(self, seat));
    }
}
