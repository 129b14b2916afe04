//! Starting a source's fetch, and acting on how it ends.

use std::sync::Arc;

use super::Machine;
use super::job::Stage;
use super::sources::History;
use crate::engine::plan::{Download, FetchEnd, FetchOrder, Load, Original, Permit, SourceKey};
use crate::error::{Error, ErrorKind};
use crate::fetch::Progress;
use crate::freshness::Freshness;
use crate::image::Origin;
use crate::options::Output;
use crate::target::Notice;

impl Machine {
    /// The fetch is conditional only if no job needs the bytes whatever the answer.
    pub(super) fn fetch_order(&mut self, key: SourceKey) -> Option<FetchOrder> {
        let source = self.sources.get(&key)?;
        let record = source.record.as_ref().filter(|record| !record.freshness.no_store);
        let is_conditional = source.want_original.is_empty();
        let validator =
            record.filter(|_| is_conditional).and_then(|record| record.freshness.validator.clone());
        let prefix = source
            .original
            .as_ref()
            .filter(|_| !is_conditional)
            .and_then(|original| original.as_partial());
        let resume = self.kept.take_partial(key.key).or(prefix);
        let load = source.ways.next().clone();
        self.totals.fetches += u64::from(!load.is_local());
        Some(FetchOrder { load, validator, resume })
    }

    pub(crate) fn fetch_ended(&mut self, permit: &Permit, load: &Load, end: &FetchEnd) {
        let key = load.source_key();
        let is_wanted = self.finish_source_step(permit, key).is_some();
        let is_outdated = self.sources.get(&key).is_some_and(|source| source.fetch_is_outdated);
        match end {
            _ if is_outdated => self.serve_all(key, false),
            // A download that won the race against its cancellation is not thrown away.
            FetchEnd::Downloaded(download) => self.downloaded(key, download, is_wanted),
            FetchEnd::Unchanged(news) if is_wanted => self.unchanged(key, news),
            FetchEnd::Unchanged(_) => self.serve_all(key, false),
            FetchEnd::Failed(error, partial) => {
                let worth_keeping = partial.clone().filter(|_| !is_wanted || error.is_temporary());
                let evicted = worth_keeping.map(|partial| self.kept.keep_partial(key.key, partial));
                self.discard(evicted);
                if is_wanted && (error.is_temporary() || !self.try_another_way(load)) {
                    self.fetch_failed(key, error)
                } else {
                    self.serve_all(key, false)
                }
            }
        }
    }

    /// After `refused`, says whether another URL or token is left to try.
    fn try_another_way(&mut self, refused: &Load) -> bool {
        let Some(source) = self.sources.get_mut(&refused.source_key()) else { return false };
        let unused = source.ways.give_up(refused);
        let has_another = !source.ways.next().asks_like(refused);
        self.discard(unused);
        has_another
    }

    fn downloaded(&mut self, key: SourceKey, download: &Download, is_checked: bool) {
        let Some(source) = self.sources.get_mut(&key) else { return };
        let mut record = download.record.clone();
        // The rest of a prefix is the same version, so the results made from that prefix stay good.
        if let Some(prefix) = &source.record
            && prefix
                .remainder
                .as_ref()
                .is_some_and(|rest| Some(&rest.token) == download.resumed.as_ref())
        {
            record.version = prefix.version;
        }
        if key.only_from_cache
            && source.record.as_ref().is_none_or(|old| old.version != record.version)
        {
            return self.fetch_failed(
                key,
                &Error::new(ErrorKind::NotCached, "it has changed since it was cached"),
            );
        }
        let origin = if record.local { Origin::Local } else { Origin::Remote };
        let (record, bytes, file) =
            (Arc::new(record), download.bytes.clone(), download.file.clone());
        // Other bytes must first prove to be a picture. These have, and may not be decoded again.
        let ends_stored = record.freshness.no_store && source.is_stored(&record);
        source.record = Some(record.clone());
        source.history = History::default();
        // What was too short of another version says nothing about this one.
        for id in source.waiting() {
            self.jobs.entry(id).and_modify(|job| job.too_short = 0);
        }
        let original = Original { bytes, file, record, origin, may_be_cut: download.may_be_cut };
        let older = source.original.replace(Arc::new(original));
        self.discard(older);
        if ends_stored {
            self.unstore(key);
        }
        self.serve_all(key, is_checked);
    }

    fn unchanged(&mut self, key: SourceKey, news: &Freshness) {
        let Some(source) = self.sources.get_mut(&key) else { return };
        source.record =
            source.record.as_ref().map(|record| Arc::new(record.confirmed(news.clone(), self.now)));
        if news.no_store {
            self.unstore(key);
        }
        self.serve_all(key, true);
    }

    /// A server that cannot be reached leaves the stale version standing. One that refuses ends it.
    fn fetch_failed(&mut self, key: SourceKey, error: &Error) {
        let Some(source) = self.sources.get_mut(&key) else { return };
        // A refused certificate is how a network with a login page looks over HTTPS.
        let is_unreachable = error.is_temporary() || error.kind() == ErrorKind::Tls;
        let has_stale =
            is_unreachable && source.record.as_ref().is_some_and(|r| !r.freshness.no_store);
        let waiting = source.waiting();
        if error.kind() == ErrorKind::NotFound || matches!(error.status(), Some(404 | 410)) {
            source.record = None;
            self.unstore(key);
        }
        for id in waiting {
            match self.jobs.get_mut(&id) {
                Some(job) if has_stale && matches!(job.stage, Stage::Version) => {
                    job.unreachable = Some(error.clone())
                }
                _ => self.fail_job(id, error),
            }
        }
        self.serve_all(key, has_stale);
    }

    pub(crate) fn progressed(&mut self, key: SourceKey, progress: Progress) {
        let jobs = self.waiting_jobs(key);
        for part in jobs.into_iter().flat_map(|id| self.full_parts(id)).collect::<Vec<_>>() {
            self.notify(part.seat, Notice::Progress { part: part.index, progress });
        }
    }

    /// The loads that wait for this fetch, unless one of them needs every byte.
    pub(crate) fn loads_that_may_stop_early(&self, key: SourceKey) -> Option<Vec<Arc<Load>>> {
        let jobs = self.sources.get(&key)?.waiting();
        let loads = jobs.iter().filter_map(|id| self.jobs.get(id)).map(|job| &job.load);
        loads.map(|load| (load.output == Output::Image).then(|| load.clone())).collect()
    }
}
