//! One entry for each URL or file and account: its current version, its one fetch, its disk writes.
//!
//! A job tells its source what it needs. After every change, [`decisions`] works out the next step
//! for each job, and [`planning`] answers those that can be answered and queues what the others
//! wait for.
//!
//! | A job that needs | While | Waits for | And is then given |
//! |---|---|---|---|
//! | anything | the record has not been read | a disk read | |
//! | the version | it is fresh, or has been checked since the job began | | that version |
//! | the version | it is stale or unknown | a fetch | the version, or the fetch's error |
//! | the original | it is held | | those bytes |
//! | the original | it may be on disk | a disk read | those bytes, if they were there |
//! | the original | it is nowhere | a fetch | the bytes, or the fetch's error |
//! | a receipt | its writes are queued | the last of them | whether the entry is on disk |
//!
//! | The fetch is | On | Becomes |
//! |---|---|---|
//! | idle | a job waiting for it | queued |
//! | queued | its turn | running |
//! | running | its last job leaving, or an invalidation | running, but told to stop |
//! | running | its end | idle; without room for its body, it waits for memory first |

mod decisions;
mod entry;
mod fetching;
mod memory;
mod messages;
mod original;
mod planning;
mod reading;
mod reports;
mod storing;
#[cfg(test)]
mod tests;
mod unused_downloads;
mod url_candidates;
mod versioning;
mod versions;

use std::collections::{BTreeMap, VecDeque};
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

pub(super) use self::decisions::{is_plainly_fresh, needs_check};
use self::entry::{Check, Client, FetchState, OnDisk, Room, SourceEntry};
pub(super) use self::messages::{Answer, Demand, Need, ResultOnDisk, SourceOrder, VersionAnswer};
pub(super) use self::original::{Content, Download, FetchEnd, FetchOrder, FetchedRanges, Original};
pub(super) use self::reports::Audience;
use self::unused_downloads::UnusedDownloads;
use self::versions::Versions;
use super::context::Context;
use super::effect::DiskChange;
use super::ids::JobId;
use super::queues::TaskId;
use crate::cache::{CacheKey, Digest};
use crate::network::DownloadPolicy;

/// The sources that have jobs, a fetch or writes.
pub(super) struct Sources {
    /// In order, so that all accounts and signatures of one URL are side by side.
    table: BTreeMap<CacheKey, Box<SourceEntry>>,
    /// Those that have changed since they last planned. A key may stand here more than once.
    changed: VecDeque<CacheKey>,
    /// The queued removals of each URL's entries, which must not be read meanwhile. `None` is all URLs.
    removals: FxHashMap<Option<Digest>, usize>,
    shared: Shared,
}

/// What outlives the entries, or goes out from all of them.
struct Shared {
    versions: Versions,
    unused: UnusedDownloads,
    policy: DownloadPolicy,
    answers: VecDeque<(JobId, Answer)>,
    remote_fetches: u64,
}

/// The keys of all accounts and signatures of one URL or file.
fn keys_of(source: Digest) -> RangeInclusive<CacheKey> {
    let [first, last] = [0, 255].map(|byte| CacheKey::new(source, Digest::from_bytes([byte; 16])));
    first..=last
}

/// Orders in, answers out.
impl Sources {
    pub(super) fn new(unused_download_bytes: usize) -> Self {
        let shared = Shared {
            versions: Versions::default(),
            unused: UnusedDownloads::new(unused_download_bytes),
            policy: DownloadPolicy::Everything,
            answers: VecDeque::new(),
            remote_fetches: 0,
        };
        Self {
            table: BTreeMap::new(),
            changed: VecDeque::new(),
            removals: FxHashMap::default(),
            shared,
        }
    }

    pub(super) fn handle_order(
        &mut self,
        key: CacheKey,
        job: JobId,
        order: SourceOrder,
        cx: &mut Context,
    ) {
        if !self.table.contains_key(&key) {
            self.add(key, cx);
        }
        let (source, shared) = self.edit(key);
        match order {
            SourceOrder::Demand(demand) => match source.clients.get_mut(&job) {
                Some(client) => client.demand = demand,
                None => _ = source.clients.insert(job, Client { demand, check: Check::NotMade }),
            },
            SourceOrder::Offer(load) => cx.discard(source.urls.offer(&load)),
            SourceOrder::Recheck => {
                source
                    .clients
                    .get_mut(&job)
                    .expect("only a client rechecks")
                    .set_check(Check::NotMade, cx);
            }
            SourceOrder::Decoded(original, result) => {
                source.decoded(job, &original, result.as_ref(), shared, cx)
            }
            SourceOrder::Reject(original) => source.reject(&original, cx),
            SourceOrder::Leave => cx.discard(source.clients.remove(&job)),
        }
    }

    /// The next answer for a job. The sources plan here and not at each order, so that they see all
    /// that an event has changed at once.
    pub(super) fn poll_answer(&mut self, cx: &mut Context) -> Option<(JobId, Answer)> {
        while self.shared.answers.is_empty() {
            let Some(key) = self.changed.pop_front() else {
                let admitted = cx.queues.bodies.next_admitted()?;
                self.edit(admitted).0.grant_room();
                continue;
            };
            // Late: it stood in the list twice, and has ended.
            let Some(source) = self.table.get_mut(&key) else { continue };
            source.plan(&mut self.shared, cx);
            if source.is_finished() {
                cx.discard(self.table.remove(&key));
            }
        }
        self.shared.answers.pop_front()
    }

    fn add(&mut self, key: CacheKey, cx: &mut Context) {
        let in_memory = self.shared.versions.get(key);
        let mut source =
            SourceEntry::new(key, cx.next_serial(), in_memory, self.shared.unused.take_whole(key));
        if self.removals.contains_key(&None) || self.removals.contains_key(&Some(key.source())) {
            source.on_disk = OnDisk::Nothing;
        }
        self.table.insert(key, Box::new(source));
    }

    /// An entry that is about to change, and so will plan again.
    fn edit(&mut self, key: CacheKey) -> (&mut SourceEntry, &mut Shared) {
        if self.changed.back() != Some(&key) {
            self.changed.push_back(key);
        }
        (
            self.table.get_mut(&key).expect("a source outlives its jobs, fetch and writes"),
            &mut self.shared,
        )
    }
}

/// What the application asks of all sources.
impl Sources {
    /// Called when the application queues a change of its own to the disk cache.
    pub(super) fn disk_change_queued(&mut self, change: &DiskChange, cx: &mut Context) {
        match change {
            DiskChange::RemoveSource(digest) => {
                *self.removals.entry(Some(*digest)).or_default() += 1;
                self.shared.versions.retire_all(*digest);
                cx.discard(self.shared.unused.remove_source(*digest));
                for key in Vec::from_iter(self.table.range(keys_of(*digest)).map(|(&key, _)| key)) {
                    let (source, shared) = self.edit(key);
                    source.invalidate(shared, cx);
                }
            }
            DiskChange::Clear => {
                *self.removals.entry(None).or_default() += 1;
                self.table.values_mut().for_each(|source| source.forget_disk(cx));
                self.changed.extend(self.table.keys());
            }
            _ => {}
        }
    }

    /// Called when that change is done.
    pub(super) fn disk_change_done(&mut self, change: &DiskChange) {
        let removed = match change {
            DiskChange::RemoveSource(digest) => Some(*digest),
            DiskChange::Clear => None,
            _ => return,
        };
        let count =
            self.removals.get_mut(&removed).expect("a removal is counted when it is queued");
        *count -= 1;
        if *count == 0 {
            self.removals.remove(&removed);
        }
    }

    /// Returns the policy before.
    pub(super) fn set_policy(&mut self, policy: DownloadPolicy) -> DownloadPolicy {
        self.changed.extend(self.table.keys());
        std::mem::replace(&mut self.shared.policy, policy)
    }

    pub(super) fn drop_unused_downloads(&mut self, cx: &mut Context) {
        cx.discard(self.shared.unused.remove_all());
    }
}

/// For statistics and the invariant check.
impl Sources {
    pub(super) fn unused_download_bytes(&self) -> usize {
        self.shared.unused.bytes()
    }

    pub(super) fn remote_fetches(&self) -> u64 {
        self.shared.remote_fetches
    }

    /// Every client, with what it waits for.
    pub(super) fn clients(&self) -> impl Iterator<Item = (JobId, Need)> {
        self.table
            .values()
            .flat_map(|source| &source.clients)
            .map(|(&job, client)| (job, client.demand.need))
    }

    pub(super) fn tasks(&self) -> impl Iterator<Item = TaskId> {
        self.table
            .values()
            .flat_map(|source| source.read.iter().map(|read| read.task).chain(source.fetch_task()))
    }

    /// Panics unless everything that a job waits for is under way.
    pub(super) fn check_invariants(&self) {
        for source in self.table.values() {
            assert!(!source.is_finished(), "a source outlives its work");
            let is_busy = source.read.is_some()
                || !matches!(source.fetch, FetchState::Idle)
                || matches!(source.room, Room::Awaited(_));
            let mut seeds = 0;
            for client in source.clients.values() {
                seeds += usize::from(client.demand.load.seed.is_some());
                let awaits_its_turn = client.demand.load.seed.is_some() && seeds > 1;
                assert!(
                    is_busy || awaits_its_turn || !client.is_waiting(),
                    "a job waits for a source that does nothing"
                );
                let awaits_receipt = client.demand.need == Need::Receipt;
                assert!(
                    source.writes.confirmations > 0 || !awaits_receipt,
                    "a download waits for no write"
                );
            }
            let mut versions = source.newest.iter().chain(&source.proven);
            assert!(
                versions.all(|version| !version.is_retired()),
                "a source serves a retired version"
            );
        }
    }
}
