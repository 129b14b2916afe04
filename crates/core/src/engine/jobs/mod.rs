//! One job for each distinct result, shared by every part of a request that wants it.
//!
//! | Stage | On | Next stage |
//! |---|---|---|
//! | `AwaitingVersion` | the version of the picture that it already has | `Finished` |
//! | | a version whose result may be on disk | `ReadingResult` |
//! | | any other version | `AwaitingOriginal` |
//! | `ReadingResult` | a hit; a miss | `Publishing`; `AwaitingOriginal` |
//! | `AwaitingOriginal` | the bytes | `Decoding` |
//! | `Decoding` | an image | `Publishing`; for a `download`, `Storing` |
//! | | too short a prefix, or a damaged cache entry | `AwaitingOriginal` |
//! | | an interruption | `Decoding`, queued again |
//! | `Publishing` | a stale picture, or a file that may have changed | `AwaitingVersion`, to check it |
//! | | any other | `Finished` |
//! | `Storing` | the receipt | `Finished` |
//! | any | an invalidation | `AwaitingVersion` |
//! | any | an error, or its last subscriber leaving | `Finished` |
//!
//! A job that is given a decoded image has no source, and begins at `Decoding`.

mod job;
mod messages;
mod previews;
mod stages;
mod subscribers;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

pub(super) use self::job::{Input, Rendered};
use self::job::{Job, Stage};
pub(super) use self::messages::{JobNews, JobOrder, Subscription};
use self::subscribers::Subscriber;
use super::context::Context;
use super::effect::{StoredResult, Work};
use super::ids::{JobId, PartId};
use super::load::JobKey;
use super::queues::{Permit, TaskId};
use super::sources::{Answer, Need, SourceOrder};
use crate::cache::CacheKey;
use crate::error::Error;
use crate::image::Image;
use crate::source::SourceKind;

/// The jobs that have subscribers.
#[derive(Default)]
pub(super) struct Jobs {
    table: FxHashMap<JobId, Box<Job>>,
    /// The newest job for each result.
    by_key: FxHashMap<JobKey, JobId>,
    by_subscriber: FxHashMap<PartId, JobId>,
    outbox: Outbox,
}

/// Orders for the sources and news for the requests, until the machine passes them on.
#[derive(Default)]
struct Outbox {
    orders: VecDeque<(CacheKey, JobId, SourceOrder)>,
    news: VecDeque<(PartId, JobNews)>,
}

impl Outbox {
    fn order(&mut self, job: &Job, order: SourceOrder) {
        if job.load.fetch.is_some() {
            self.orders.push_back((job.load.keys.original, job.id, order));
        }
    }

    fn tell_all(&mut self, job: &Job, news: &JobNews) {
        self.news.extend(job.subscribers.iter().map(|(part, _)| (part, news.clone())));
    }

    fn tell_those_who_take_stale(&mut self, job: &Job, image: &Image) {
        let takers = job.subscribers.iter().filter(|(_, subscriber)| subscriber.takes_stale);
        self.news.extend(takers.map(|(part, _)| (part, JobNews::Stale(image.clone()))));
    }
}

/// Orders and answers in, orders and news out.
impl Jobs {
    pub(super) fn handle_order(&mut self, part: PartId, order: JobOrder, cx: &mut Context) {
        match (order, self.by_subscriber.get(&part).copied()) {
            (JobOrder::Subscribe(subscription), _) => self.subscribe(part, subscription, cx),
            (JobOrder::SetRank(rank), Some(id)) => self.edit(id, cx, |job, _, _| {
                let subscriber = job.subscribers.remove(part);
                job.subscribers.insert(part, Subscriber { rank, ..subscriber });
            }),
            (JobOrder::Unsubscribe, Some(id)) => {
                self.by_subscriber.remove(&part);
                self.edit(id, cx, |job, _, cx| {
                    job.subscribers.remove(part);
                    if job.subscribers.is_empty() {
                        job.enter(Stage::Finished, cx);
                    }
                });
            }
            // Late: the job has ended by itself.
            (JobOrder::SetRank(_) | JobOrder::Unsubscribe, None) => {}
        }
    }

    pub(super) fn handle_answer(&mut self, id: JobId, answer: Answer, cx: &mut Context) {
        self.edit(id, cx, |job, out, cx| job.handle_answer(answer, out, cx));
    }

    pub(super) fn poll_order(&mut self) -> Option<(CacheKey, JobId, SourceOrder)> {
        self.outbox.orders.pop_front()
    }

    pub(super) fn poll_news(&mut self) -> Option<(PartId, JobNews)> {
        self.outbox.news.pop_front()
    }

    fn subscribe(&mut self, part: PartId, subscription: Subscription, cx: &mut Context) {
        let Subscription { load, rank, takes_stale, picture } = subscription;
        let running =
            self.by_key.get(&load.job_key()).copied().filter(|id| self.table[id].can_be_joined());
        let id = running.unwrap_or_else(|| JobId(cx.next_serial()));
        self.by_key.insert(load.job_key(), id);
        self.table.entry(id).or_insert_with(|| Box::new(Job::new(id, &load)));
        self.by_subscriber.insert(part, id);
        self.edit(id, cx, |job, out, cx| {
            let is_new = job.subscribers.is_empty();
            job.subscribers.insert(part, Subscriber { rank, takes_stale });
            job.disk = job.disk.union(load.disk);
            job.fills_memory |= load.uses_memory;
            if load.wants_previews {
                job.previews.get_or_insert_default();
            }
            // Neither a seed's file nor a URL that may not be fetched is a way for others to the source.
            if load.fetch.is_some() && load.seed.is_none() && !load.only_from_cache {
                out.order(job, SourceOrder::Offer(load.clone()));
            }
            match (&load.source.0, &job.stage) {
                (SourceKind::Image(image), _) if is_new => {
                    job.decode(Input::Image(image.clone()), cx)
                }
                (_, Stage::AwaitingVersion) if job.attempt.picture.is_none() => {
                    job.attempt.picture = picture
                }
                (_, Stage::AwaitingVersion | Stage::AwaitingOriginal) => {}
                _ => job.attempt.has_latecomer |= load.is_local(),
            }
        });
    }

    /// Every change to a job comes through here, so that its source and its tasks follow.
    fn edit(
        &mut self,
        id: JobId,
        cx: &mut Context,
        change: impl FnOnce(&mut Job, &mut Outbox, &mut Context),
    ) {
        let job = self.table.get_mut(&id).expect("a job outlives its subscriptions and its needs");
        change(job, &mut self.outbox, cx);
        if !matches!(job.stage, Stage::Finished) {
            job.tasks().for_each(|task| cx.queues.set_rank(task, job.subscribers.rank()));
            return self.outbox.order(job, SourceOrder::Demand(job.demand()));
        }
        self.outbox.order(job, SourceOrder::Leave);
        if self.by_key.get(&job.load.job_key()) == Some(&id) {
            self.by_key.remove(&job.load.job_key());
        }
        for (part, _) in job.subscribers.iter() {
            self.by_subscriber.remove(&part);
        }
        cx.discard(self.table.remove(&id));
    }
}

/// What the queues and the driver report. A report is late if the job has ended or moved on since.
impl Jobs {
    pub(super) fn start_task(&mut self, id: JobId, task: TaskId) -> Work {
        let job = self.table.get_mut(&id).expect("a job that ends withdraws its tasks");
        let load = job.load.clone();
        match (&job.stage, &mut job.previews) {
            (_, Some(previews)) if previews.task() == Some(task) => {
                Work::Preview(id, load, previews.start())
            }
            (Stage::ReadingResult(_, version), _) => Work::ReadResult(id, load, version.id),
            (Stage::Decoding(_, input), _) => Work::Decode(id, load, input.clone()),
            _ => unreachable!("a job that moves on withdraws its tasks"),
        }
    }

    pub(super) fn result_read(
        &mut self,
        id: JobId,
        permit: &Permit,
        found: Option<&StoredResult>,
        cx: &mut Context,
    ) {
        if self.awaits(id, permit) {
            self.edit(id, cx, |job, out, cx| job.result_read(found, out, cx));
        }
    }

    pub(super) fn decoded(
        &mut self,
        id: JobId,
        permit: &Permit,
        result: &Result<Rendered, Error>,
        cx: &mut Context,
    ) {
        if self.awaits(id, permit) {
            self.edit(id, cx, |job, out, cx| {
                job.decoded(result, permit.cancel.is_raised(), out, cx)
            });
        }
    }

    pub(super) fn previewed(
        &mut self,
        id: JobId,
        permit: &Permit,
        image: Option<&Image>,
        cx: &mut Context,
    ) {
        if self.awaits(id, permit) {
            self.edit(id, cx, |job, out, cx| {
                job.previews.as_mut().expect("the task is a preview").ended(
                    id,
                    job.subscribers.rank(),
                    cx,
                );
                image
                    .into_iter()
                    .for_each(|image| out.tell_all(job, &JobNews::Preview(image.clone())));
            });
        }
    }

    /// `sent` went into the memory cache, which gave `cached` for it.
    pub(super) fn published(&mut self, id: JobId, sent: &Image, cached: &Image, cx: &mut Context) {
        if self
            .table
            .get(&id)
            .is_some_and(|job| matches!(&job.stage, Stage::Publishing(own) if own.ptr_eq(sent)))
        {
            self.edit(id, cx, |job, out, cx| job.published(cached, out, cx));
        }
    }

    fn awaits(&self, id: JobId, permit: &Permit) -> bool {
        self.table.get(&id).is_some_and(|job| job.tasks().any(|task| task == permit.task))
    }
}

/// For statistics and the invariant check.
impl Jobs {
    pub(super) fn len(&self) -> usize {
        self.table.len()
    }

    pub(super) fn subscribers(&self) -> impl Iterator<Item = PartId> {
        self.table.values().flat_map(|job| job.subscribers.iter()).map(|(part, _)| part)
    }

    /// The jobs that have a source, with what each waits for from it.
    pub(super) fn needs(&self) -> impl Iterator<Item = (JobId, Need)> {
        self.table
            .values()
            .filter(|job| job.load.fetch.is_some())
            .map(|job| (job.id, job.demand().need))
    }

    pub(super) fn tasks(&self) -> impl Iterator<Item = TaskId> {
        self.table.values().flat_map(|job| job.tasks())
    }

    /// Panics unless every job has a subscriber, and the indexes agree with the table.
    pub(super) fn check_invariants(&self) {
        assert!(
            self.table.values().all(|job| !job.subscribers.is_empty()),
            "a job runs for nobody"
        );
        assert!(
            self.by_key.values().all(|id| self.table.contains_key(id)),
            "a finished job can be joined"
        );
        assert_eq!(self.by_subscriber.len(), self.subscribers().count(), "a subscription is lost");
    }
}
