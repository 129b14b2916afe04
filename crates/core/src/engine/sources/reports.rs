//! What the queues and the driver report to the sources.

use std::sync::Arc;

use super::entry::{Fate, FetchState, SourceEntry};
use super::messages::{Answer, Demand};
use super::original::FetchEnd;
use super::{Shared, Sources};
use crate::bytes::Bytes;
use crate::cache::CacheKey;
use crate::engine::context::Context;
use crate::engine::effect::{DiskChange, Work};
use crate::engine::ids::JobId;
use crate::engine::load::Load;
use crate::engine::queues::TaskId;
use crate::error::Error;
use crate::fetch::Progress;
use crate::image::SourceInfo;
use crate::options::Output;
use crate::record::Record;

/// Those who wait for a body, as a running fetch needs to know them.
pub(crate) struct Audience {
    pub(crate) loads: Vec<Arc<Load>>,
    pub(crate) wants_previews: bool,
}

impl Sources {
    /// The work of a task whose turn has come, or `None` if it has to wait for memory first.
    pub(crate) fn start_task(
        &mut self,
        key: CacheKey,
        task: TaskId,
        cx: &mut Context,
    ) -> Option<Work> {
        let (source, shared) = self.edit(key);
        match source.fetch_task() == Some(task) {
            true => source.start_fetch(task, shared, cx).map(Work::Fetch),
            false => source.start_read(cx),
        }
    }

    pub(crate) fn record_read(&mut self, key: CacheKey, task: TaskId, record: Option<&Record>) {
        if let Some((source, shared)) = self.end_read(key, task) {
            source.record_read(record, shared);
        }
    }

    pub(crate) fn original_read(
        &mut self,
        key: CacheKey,
        task: TaskId,
        record: &Record,
        bytes: Option<&Bytes>,
        cx: &mut Context,
    ) {
        if let Some((source, _)) = self.end_read(key, task) {
            source.original_read(record, bytes, cx);
        }
    }

    /// `None` for a late report: the read was cancelled, and its source may be gone.
    fn end_read(&mut self, key: CacheKey, task: TaskId) -> Option<(&mut SourceEntry, &mut Shared)> {
        self.table.get_mut(&key)?.read.take_if(|read| read.task == task)?;
        Some(self.edit(key))
    }

    pub(crate) fn fetch_ended(&mut self, key: CacheKey, end: &FetchEnd, cx: &mut Context) {
        let (source, shared) = self.edit(key);
        source.fetch_ended(end, shared, cx);
    }

    pub(crate) fn review_fetch(&mut self, key: CacheKey, cx: &mut Context) {
        // Late if the fetch, and the source with it, has ended by itself.
        if let Some(source) = self.table.get_mut(&key) {
            source.review_fetch(cx);
        }
    }

    /// Whether the body of the running fetch may grow to `bytes`.
    pub(crate) fn grow_body(&mut self, key: CacheKey, bytes: usize, cx: &mut Context) -> bool {
        self.table.get_mut(&key).is_some_and(|source| source.grow_body(bytes, cx))
    }

    pub(crate) fn progressed(&mut self, key: CacheKey, progress: Progress) {
        let answers = Vec::from_iter(
            self.waiting_clients(key).map(|(job, _)| (job, Answer::Progress(progress))),
        );
        self.shared.answers.extend(answers);
    }

    pub(crate) fn offer_prefix(&mut self, key: CacheKey, bytes: &Bytes) {
        let interested = self.waiting_clients(key).filter(|(_, demand)| demand.wants_previews);
        let answers =
            Vec::from_iter(interested.map(|(job, _)| (job, Answer::Prefix(bytes.clone()))));
        self.shared.answers.extend(answers);
    }

    /// Called when the start of the running fetch's body has shown what the picture is.
    pub(crate) fn probed(&mut self, key: CacheKey, info: &SourceInfo) {
        let wants_it = |demand: &Demand| {
            demand.load.output == Output::SourceInfo && !demand.load.only_from_cache
        };
        let jobs = Vec::from_iter(
            self.waiting_clients(key).filter(|(_, demand)| wants_it(demand)).map(|(job, _)| job),
        );
        for job in jobs {
            let (source, shared) = self.edit(key);
            // Late if the source was invalidated since the fetch began.
            if matches!(&source.fetch, FetchState::Running(running) if running.fate != Fate::Outdated)
            {
                source.answer(job, Answer::SourceInfo(info.clone()), shared);
            }
        }
    }

    pub(crate) fn audience(&self, key: CacheKey) -> Audience {
        Audience {
            loads: self.waiting_clients(key).map(|(_, demand)| demand.load.clone()).collect(),
            wants_previews: self.waiting_clients(key).any(|(_, demand)| demand.wants_previews),
        }
    }

    fn waiting_clients(&self, key: CacheKey) -> impl Iterator<Item = (JobId, &Demand)> {
        let clients = self.table.get(&key).into_iter().flat_map(|source| &source.clients);
        clients
            .filter(|(_, client)| client.is_waiting())
            .map(|(&job, client)| (job, &client.demand))
    }

    pub(crate) fn written(
        &mut self,
        key: CacheKey,
        change: &DiskChange,
        outcome: &Result<(), Error>,
        cx: &mut Context,
    ) {
        let (source, shared) = self.edit(key);
        source.written(change, outcome, shared, cx);
    }
}
