//! A source's share of the memory for bodies.

use std::sync::Arc;

use super::Shared;
use super::entry::{Client, FetchState, Room, SourceEntry};
use super::messages::Need;
use super::original::Original;
use super::unused_downloads::Unused;
use crate::engine::context::Context;
use crate::engine::queues::Claim;
use crate::image::Origin;

impl SourceEntry {
    /// Asks for a body that has `had` bytes to have `wanted`. The caller notes the new size if so.
    pub(super) fn try_reserve(&mut self, had: usize, wanted: usize, cx: &Context) -> bool {
        let set_aside = if let Room::Granted(bytes) = self.room { bytes } else { 0 };
        let missing = wanted.saturating_sub(had.saturating_add(set_aside));
        let is_granted = missing == 0 || cx.queues.bodies.has_room(self.key, missing, self.rank());
        if is_granted && set_aside > 0 {
            let left = set_aside.saturating_sub(wanted.saturating_sub(had));
            self.room = if left > 0 { Room::Granted(left) } else { Room::NotNeeded };
        }
        is_granted
    }

    /// Called when the memory that it waited for is free.
    pub(super) fn grant_room(&mut self) {
        debug_assert!(matches!(self.room, Room::Awaited(_)), "memory was granted unasked");
        if let Room::Awaited(bytes) = self.room {
            self.room = Room::Granted(bytes);
        }
    }

    /// Lets go of bytes as soon as no job can want them, and of all while waiting for memory.
    pub(super) fn release_originals(&mut self, shared: &mut Shared, cx: &mut Context) {
        let waits_for_room =
            matches!(self.room, Room::Awaited(_)) && self.clients.values().all(Client::is_waiting);
        let all_await_version =
            self.clients.values().all(|client| matches!(client.demand.need, Need::Version { .. }));
        if waits_for_room || all_await_version {
            cx.discard(self.read_back.take());
        }
        if self.clients.is_empty() {
            cx.discard(self.urls.take_all());
        }
        let is_unwanted = waits_for_room || (self.clients.is_empty() && self.writes.originals == 0);
        let Some(fetched) = self.fetched.take_if(|_| is_unwanted) else { return };
        let Original { origin, version, .. } = &*fetched.original;
        if self.clients.is_empty()
            && !fetched.has_decoded
            && *origin == Origin::Remote
            && !version.is_no_store()
        {
            let unused = Original { was_unused: true, ..Original::clone(&fetched.original) };
            cx.discard(shared.unused.keep(self.key, Unused::Whole(Arc::new(unused))));
        }
        cx.discard([fetched]);
    }

    /// Tells the queues what the source holds and waits for now.
    pub(super) fn account_for_memory(&self, cx: &mut Context) {
        // Once its jobs are gone, an original is held only for the write queue, which counts it.
        let originals = self.originals().filter(|_| !self.clients.is_empty());
        let mut held: usize = originals.map(|original| original.content.memory_bytes).sum();
        held += self.read.as_ref().map_or(0, |read| read.bytes);
        if let FetchState::Running(running) = &self.fetch {
            // A preview is made from a copy of the body so far.
            let has_copy = self.clients.values().any(|client| client.demand.wants_previews);
            held += running.bytes * if has_copy { 2 } else { 1 };
        }
        let (held, awaited) = match self.room {
            Room::NotNeeded => (held, 0),
            Room::Awaited(bytes) => (held, bytes),
            Room::Granted(bytes) => (held + bytes, 0),
        };
        cx.queues.bodies.set(self.key, Claim { held, awaited, rank: self.rank(), age: self.age });
    }
}
