//! Acting on the decisions: answers for the jobs, and the tasks that the others wait for.

use std::sync::Arc;

use super::Shared;
use super::decisions::{Decision, Question};
use super::entry::{Check, Client, Fate, FetchState, Read, ReadKind, Room, SourceEntry};
use super::messages::{Answer, Need, VersionAnswer};
use crate::engine::context::Context;
use crate::engine::effect::Effect;
use crate::engine::ids::{JobId, Owner};
use crate::engine::load::Load;
use crate::engine::queues::{Lane, Rank};

/// The fetch that the waiting jobs need.
pub(super) struct WantedFetch {
    pub(super) load: Arc<Load>,
    pub(super) rank: Rank,
    pub(super) needs_body: bool,
    pub(super) jobs: Vec<JobId>,
}

impl SourceEntry {
    /// Brings everything in line with what the jobs need. It runs after any change to the source.
    pub(super) fn plan(&mut self, shared: &mut Shared, cx: &mut Context) {
        let mut read: Option<(ReadKind, Rank)> = None;
        for (job, decision) in self.decisions(shared, cx) {
            let kind = match decision {
                Decision::Nothing | Decision::Fetch { .. } => continue,
                Decision::Answer(answer) => {
                    self.answer(job, answer, shared);
                    continue;
                }
                Decision::ReadRecord => ReadKind::Record,
                Decision::ReadOriginal => ReadKind::Original,
            };
            let rank = self.clients[&job].demand.rank;
            read = Some((kind, read.map_or(rank, |(_, highest)| highest.max(rank))));
        }
        let fetch = self.wanted_fetch(shared, cx);
        // A job that has just been answered comes back with its next need, and the source plans again.
        if fetch.is_none() && !matches!(read, Some((ReadKind::Original, _))) {
            self.room = Room::NotNeeded;
        }
        let has_room = !matches!(self.room, Room::Awaited(_));
        self.plan_read(read.filter(|&(kind, _)| has_room || kind == ReadKind::Record), cx);
        self.plan_fetch(
            fetch.filter(|_| has_room || matches!(self.fetch, FetchState::Running(_))),
            cx,
        );
        self.release_originals(shared, cx);
        self.account_for_memory(cx);
    }

    /// Whether nothing is left of it, so that it can leave the table.
    pub(super) fn is_finished(&self) -> bool {
        self.clients.is_empty() && matches!(self.fetch, FetchState::Idle) && self.writes.count == 0
    }

    pub(super) fn answer(&mut self, job: JobId, answer: Answer, shared: &mut Shared) {
        let client = self.clients.get_mut(&job).expect("only clients are answered");
        client.demand.need = Need::Nothing;
        // A version that was fresh when the job got it stays good enough for the job's later steps.
        if let (Answer::Version(VersionAnswer { is_stale: false, .. }), Check::NotMade) =
            (&answer, &client.check)
        {
            client.check = Check::Passed;
        }
        shared.answers.push_back((job, answer));
    }

    fn decisions(&self, shared: &Shared, cx: &Context) -> Vec<(JobId, Decision)> {
        let waiting = self.clients.iter().filter(|(_, client)| client.is_waiting());
        let decide = |job, client| {
            Question { source: self, job, client, policy: shared.policy, now: cx.now }.decide()
        };
        waiting.map(|(&job, client)| (job, decide(job, client))).collect()
    }

    pub(super) fn wanted_fetch(&self, shared: &Shared, cx: &Context) -> Option<WantedFetch> {
        let mut jobs = Vec::new();
        let mut needs_body = false;
        for (job, decision) in self.decisions(shared, cx) {
            if let Decision::Fetch { needs_body: own } = decision {
                jobs.push(job);
                needs_body |= own;
            }
        }
        let demands = || jobs.iter().map(|job| &self.clients[job].demand);
        let rank = demands().map(|demand| demand.rank).max()?;
        // A seed must read its own source. So must a check that may not use the network.
        let seed = demands().find(|demand| demand.load.seed.is_some()).map(|demand| &demand.load);
        let may_use_any_url = demands().any(|demand| !demand.load.only_from_cache);
        let url = self.urls.newest().filter(|_| may_use_any_url);
        let load = seed.or(url).unwrap_or(&self.clients[&jobs[0]].demand.load).clone();
        Some(WantedFetch { load, rank, needs_body, jobs })
    }

    pub(super) fn plan_read(&mut self, wanted: Option<(ReadKind, Rank)>, cx: &mut Context) {
        if let Some(unwanted) =
            self.read.take_if(|read| wanted.is_none_or(|(kind, _)| kind != read.kind))
        {
            cx.cancel_task(unwanted.task);
        }
        match (wanted, &self.read) {
            (None, _) => {}
            (Some((_, rank)), Some(read)) => cx.queues.set_rank(read.task, rank),
            (Some((kind, rank)), None) => {
                let lane =
                    if kind == ReadKind::Record { Lane::CacheReads } else { Lane::Originals };
                let task = cx.queues.enqueue(Owner::Source(self.key), lane, rank, self.age);
                self.read = Some(Read { task, kind, bytes: 0 });
            }
        }
    }

    fn plan_fetch(&mut self, wanted: Option<WantedFetch>, cx: &mut Context) {
        let lane_of = |wanted: &WantedFetch| {
            wanted.load.origin().cloned().map_or(Lane::Originals, Lane::Downloads)
        };
        match (&mut self.fetch, wanted) {
            (FetchState::Running(running), Some(wanted)) => {
                cx.queues.set_rank(running.task, wanted.rank);
                if wanted.load.seed.is_some() && !wanted.load.asks_like(&running.load) {
                    running.fate = Fate::Outdated;
                    cx.cancel_task(running.task);
                }
            }
            // A target that is bound anew leaves its job a moment before it joins the next.
            (FetchState::Running(running), None) if running.fate == Fate::Wanted => {
                cx.emit(Effect::ReviewFetch(self.key))
            }
            (FetchState::Running(_) | FetchState::Idle, None) => {}
            (FetchState::Queued(task, lane), Some(wanted)) if *lane == lane_of(&wanted) => {
                cx.queues.set_rank(*task, wanted.rank)
            }
            (FetchState::Queued(task, _), wanted) => {
                cx.cancel_task(*task);
                self.fetch = FetchState::Idle;
                self.plan_fetch(wanted, cx);
            }
            (FetchState::Idle, Some(wanted)) => {
                let task = cx.queues.enqueue(
                    Owner::Source(self.key),
                    lane_of(&wanted),
                    wanted.rank,
                    self.age,
                );
                self.fetch = FetchState::Queued(task, lane_of(&wanted));
            }
        }
    }

    /// Cancels a running fetch that nobody waits for. A check goes on for as long as there is a job,
    /// since one that is showing a stale picture will ask for it next.
    pub(super) fn review_fetch(&mut self, cx: &mut Context) {
        let is_awaited = self.clients.values().any(Client::is_waiting);
        if let FetchState::Running(running) = &mut self.fetch
            && running.fate == Fate::Wanted
            && !is_awaited
            && (self.clients.is_empty() || running.checked_version.is_none())
        {
            running.fate = Fate::Cancelled;
            cx.cancel_task(running.task);
        }
    }
}
