//! Starting a source's fetch, and acting on how it ends.

use std::sync::Arc;

use super::Shared;
use super::entry::{Check, Fate, FetchState, LastDownload, Room, RunningFetch, SourceEntry};
use super::messages::{Answer, Need};
use super::original::{Download, FetchEnd, FetchOrder, Original};
use super::unused_downloads::Unused;
use crate::engine::context::Context;
use crate::engine::load::Load;
use crate::engine::queues::TaskId;
use crate::error::{Error, ErrorKind};
use crate::freshness::Freshness;
use crate::image::Origin;
use crate::version::{KnownVersion, Validity};

impl SourceEntry {
    /// Called when the fetch's turn has come. `None` if it is not to run after all.
    pub(super) fn start_fetch(
        &mut self,
        task: TaskId,
        shared: &mut Shared,
        cx: &mut Context,
    ) -> Option<FetchOrder> {
        self.fetch = FetchState::Idle;
        // A clock that was put right may have made the version fresh meanwhile.
        let wanted = self.wanted_fetch(shared, cx)?;
        // With the memory full, background work would only be refused its body and have to ask twice.
        if wanted.rank.is_background()
            && self.room == Room::NotNeeded
            && !self.try_reserve(0, 1, cx)
        {
            self.room = Room::Awaited(1);
            return None;
        }
        let load = wanted.load;
        let checked = self.newest.as_ref().filter(|_| !wanted.needs_body);
        // A file's validator means nothing to a server, nor the other way round.
        let own_validator = |validity: &Validity| {
            validity.freshness.validator.clone().filter(|_| validity.is_local == load.is_local())
        };
        let validator = checked.and_then(|version| version.inspect(own_validator));
        let checked_version = checked.map(|version| version.id);
        let prefix = self
            .originals()
            .filter(|_| wanted.needs_body)
            .find_map(|original| original.as_partial());
        let resume =
            if load.is_local() { None } else { shared.unused.take_partial(self.key).or(prefix) };
        shared.remote_fetches += u64::from(!load.is_local());
        self.fetch = FetchState::Running(RunningFetch {
            task,
            load: load.clone(),
            checked_version,
            fate: Fate::Wanted,
            bytes: 0,
        });
        Some(FetchOrder { load, validator, resume })
    }

    /// Whether the running fetch's body may grow to `bytes`.
    pub(super) fn grow_body(&mut self, bytes: usize, cx: &mut Context) -> bool {
        // Late: the fetch has been cancelled, or a fetcher kept its body beyond its end.
        let FetchState::Running(RunningFetch { bytes: had, fate: Fate::Wanted, .. }) = self.fetch
        else {
            return false;
        };
        let is_granted = self.try_reserve(had, bytes, cx);
        if let (true, FetchState::Running(running)) = (is_granted, &mut self.fetch) {
            running.bytes = bytes;
            self.account_for_memory(cx);
        }
        is_granted
    }

    pub(super) fn fetch_ended(&mut self, end: &FetchEnd, shared: &mut Shared, cx: &mut Context) {
        let FetchState::Running(running) = std::mem::replace(&mut self.fetch, FetchState::Idle)
        else {
            unreachable!("a source keeps its fetch until that reports back");
        };
        if matches!(self.room, Room::Granted(_)) {
            self.room = Room::NotNeeded;
        }
        let is_wanted = running.fate == Fate::Wanted;
        let partial = match end {
            _ if running.fate == Fate::Outdated => None,
            // A download that won the race against its cancellation is not thrown away.
            FetchEnd::Downloaded(download) => {
                self.downloaded(download, &running.load, cx);
                self.note_passed_check(&running, cx);
                None
            }
            FetchEnd::Unchanged(news) => {
                self.unchanged(news, &running, cx);
                None
            }
            FetchEnd::NoRoom(bytes, partial) => {
                self.room = Room::Awaited(*bytes);
                partial.as_ref()
            }
            FetchEnd::Failed(error, partial) => {
                if is_wanted {
                    self.fetch_failed(error, &running.load, shared, cx);
                }
                partial.as_ref().filter(|_| !is_wanted || error.is_temporary())
            }
        };
        if let Some(partial) = partial {
            cx.discard(shared.unused.keep(self.key, Unused::Partial(partial.clone())));
        }
        cx.discard([running.load]);
    }

    /// One fetch is the check of every job, also of those that are busy. But a seed trusts only the
    /// read of its own source that was made in its turn.
    fn note_passed_check(&mut self, fetch: &RunningFetch, cx: &mut Context) {
        let mut is_first_seed = true;
        for client in self.clients.values_mut().filter(|_| fetch.fate == Fate::Wanted) {
            let load = &client.demand.load;
            let holds = load.seed.is_none()
                || (std::mem::take(&mut is_first_seed) && load.asks_like(&fetch.load));
            let check = if holds { Check::Passed } else { Check::NotMade };
            client.set_check(check, cx);
        }
    }

    fn downloaded(&mut self, download: &Download, load: &Load, cx: &mut Context) {
        // The rest of a prefix is the same version, so the results made from that prefix stay good.
        let held =
            self.originals().map(|original| (original.version.id, &original.content.remainder));
        let stored = self.on_disk.record().map(|record| (record.version, &record.remainder));
        let continued = held.chain(stored).find(|(_, remainder)| {
            remainder.as_ref().is_some_and(|rest| Some(&rest.token) == download.resumed.as_ref())
        });
        let id = continued.map_or(download.version, |(version, _)| version);

        let validity = Validity {
            checked_at: cx.now,
            freshness: download.freshness.clone(),
            is_local: load.is_local(),
        };
        let version = match self.known_version(id) {
            Some(known) => {
                known.renew(validity);
                known.clone()
            }
            None => Arc::new(KnownVersion::new(id, validity)),
        };
        self.set_newest(Some(version.clone()));
        self.update_record(cx);
        let origin = if load.is_local() { Origin::Local } else { Origin::Remote };
        let original = Arc::new(Original::new(download.content.clone(), version, origin));
        cx.discard(self.fetched.replace(LastDownload { original, has_decoded: false }));
    }

    fn unchanged(&mut self, news: &Freshness, fetch: &RunningFetch, cx: &mut Context) {
        // Late: the version that it confirms has been rejected or replaced since the fetch began.
        let Some(version) =
            self.newest.as_ref().filter(|version| Some(version.id) == fetch.checked_version)
        else {
            return;
        };
        version.renew(version.inspect(|validity| validity.confirmed(news, cx.now)));
        self.update_record(cx);
        self.note_passed_check(fetch, cx);
    }

    /// Another URL is tried if there is one. Otherwise a server that cannot be reached leaves the
    /// stale version standing, and one that says the picture is gone ends it.
    fn fetch_failed(&mut self, error: &Error, load: &Load, shared: &mut Shared, cx: &mut Context) {
        let is_seed = load.seed.is_some();
        let is_candidate = !is_seed && !load.only_from_cache;
        if is_candidate && !error.is_temporary() && self.urls.has_other_than(load) {
            return cx.discard(self.urls.remove(load));
        }
        let mut waiting = self.wanted_fetch(shared, cx).map_or_else(Vec::new, |wanted| wanted.jobs);
        waiting.retain(|job| self.clients[job].demand.load.seed == load.seed);
        if error.means_gone() && !is_seed {
            self.forget_versions(cx);
            self.remove_from_disk(cx);
        }
        // A refused certificate is how a network with a login page looks over HTTPS.
        let is_unreachable = !is_seed && (error.is_temporary() || error.kind() == ErrorKind::Tls);
        let has_stale =
            is_unreachable && self.newest.as_ref().is_some_and(|version| !version.is_no_store());
        for job in waiting {
            let client = self.clients.get_mut(&job).expect("only clients wait");
            match client.demand.need {
                Need::Version { .. } if has_stale => {
                    client.set_check(Check::Unreachable(error.clone()), cx)
                }
                _ => self.answer(job, Answer::Failed(error.clone()), shared),
            }
        }
    }
}
