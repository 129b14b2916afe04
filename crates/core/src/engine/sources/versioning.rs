//! How a source's version changes.
//!
//! Fetched bytes become the newest version at once. They replace the proven one, in memory and on
//! disk, only when they have decoded: a login page must not end a good picture.

use std::sync::Arc;

use super::Shared;
use super::entry::{Check, Fate, FetchState, OnDisk, SourceEntry};
use super::messages::Answer;
use super::original::Original;
use crate::engine::context::Context;
use crate::version::KnownVersion;

impl SourceEntry {
    /// A version that is replaced before it has decoded will never be current.
    pub(super) fn set_newest(&mut self, version: Option<Arc<KnownVersion>>) {
        let replaced = std::mem::replace(&mut self.newest, version);
        if let Some(replaced) = replaced.filter(|old| self.known_version(old.id).is_none()) {
            replaced.retire();
        }
    }

    /// Called when `version` has decoded. From now on no older one is served, at any size.
    pub(super) fn prove(&mut self, version: &Arc<KnownVersion>, shared: &mut Shared) {
        match self.proven.replace(version.clone()) {
            Some(same) if Arc::ptr_eq(&same, version) => return,
            Some(older) => older.retire(),
            None => {}
        }
        shared.versions.insert(self.key, version);
    }

    /// Forgets bytes that are no picture. An older, good version stands again.
    pub(super) fn reject(&mut self, bad: &Arc<Original>, cx: &mut Context) {
        let fetched = self.fetched.take_if(|held| Arc::ptr_eq(&held.original, bad));
        let read_back = self.read_back.take_if(|held| Arc::ptr_eq(held, bad));
        if fetched.is_none() && read_back.is_none() {
            // Late: another size has rejected them already, or they have been replaced.
            return;
        }
        cx.discard([(fetched, read_back)]);
        if self.on_disk.has_version(&bad.version) {
            self.remove_from_disk(cx);
        }
        if let Some(proven) = self.proven.take_if(|proven| proven.id == bad.version.id) {
            proven.retire();
        }
        if self.newest.as_ref().is_some_and(|newest| newest.id == bad.version.id) {
            self.set_newest(self.proven.clone());
            self.clients.values_mut().for_each(|client| client.set_check(Check::NotMade, cx));
        }
    }

    /// Called when the source is gone or invalidated.
    pub(super) fn forget_versions(&mut self, cx: &mut Context) {
        self.newest
            .take()
            .into_iter()
            .chain(self.proven.take())
            .for_each(|version| version.retire());
        cx.discard([(self.fetched.take(), self.read_back.take())]);
        self.clients.values_mut().for_each(|client| client.set_check(Check::NotMade, cx));
    }

    /// Makes every job begin again, with nothing that has been learnt so far. The disk entries are
    /// removed by a write that the caller has queued.
    pub(super) fn invalidate(&mut self, shared: &mut Shared, cx: &mut Context) {
        self.forget_versions(cx);
        self.forget_disk(cx);
        if let FetchState::Running(running) = &mut self.fetch {
            running.fate = Fate::Outdated;
            cx.cancel_task(running.task);
        }
        for job in Vec::from_iter(self.clients.keys().copied()) {
            self.answer(job, Answer::Restart, shared);
        }
    }

    /// Called when its entries on disk are about to be removed.
    pub(super) fn forget_disk(&mut self, cx: &mut Context) {
        self.on_disk = OnDisk::Nothing;
        self.plan_read(None, cx);
        cx.discard(std::mem::take(&mut self.writes.results));
    }
}
