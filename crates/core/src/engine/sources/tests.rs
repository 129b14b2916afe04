use std::sync::Arc;

use super::*;
use crate::engine::effect::Work;
use crate::engine::fixtures::{context, load, no_cache, version};
use crate::engine::queues::{Permit, Rank};
use crate::error::{Error, ErrorKind};
use crate::image::Origin;
use crate::options::DiskStrategy;
use crate::record::{Record, Version};

const WANTS_VERSION: Need = Need::Version { has_picture: false, takes_stale: false };
const TAKES_STALE: Need = Need::Version { has_picture: false, takes_stale: true };
const WANTS_ORIGINAL: Need = Need::Original { is_for_stale: false, too_short: None };

/// The sources, with the test in the place of the jobs and the driver.
struct Rig {
    sources: Sources,
    cx: Context,
    key: CacheKey,
}

impl Rig {
    fn new() -> Self {
        Self {
            sources: Sources::new(1000),
            cx: context(),
            key: load(DiskStrategy::None).keys.original,
        }
    }

    fn order(&mut self, job: u64, order: SourceOrder) {
        self.sources.handle_order(self.key, JobId(job), order, &mut self.cx);
    }

    fn ask(&mut self, job: u64, strategy: DiskStrategy, need: Need) {
        let demand = Demand {
            load: load(strategy),
            need,
            rank: Rank::Normal,
            disk: strategy.into(),
            wants_previews: false,
        };
        self.order(job, SourceOrder::Demand(demand));
    }

    fn answers(&mut self) -> Vec<Answer> {
        let answers = Vec::from_iter(std::iter::from_fn(|| self.sources.poll_answer(&mut self.cx)));
        self.sources.check_invariants();
        answers.into_iter().map(|(_, answer)| answer).collect()
    }

    /// Starts the one task that there is.
    fn start(&mut self) -> (Permit, Work) {
        assert!(self.answers().is_empty());
        let (_, permit) = self.cx.queues.start_next().unwrap();
        let work = self.sources.start_task(self.key, permit.task, &mut self.cx).unwrap();
        assert!(self.cx.queues.start_next().is_none());
        (permit, work)
    }

    /// Has the disk cache hold version 1, stale.
    fn read_stale_record(&mut self) {
        let (permit, Work::ReadRecord(_)) = self.start() else { panic!("no record is read") };
        let record = Record {
            version: Version(1),
            length: 3,
            remainder: None,
            validity: version(1).validity(),
        };
        self.cx.queues.finish(&permit);
        self.sources.record_read(self.key, permit.task, Some(&record));
    }

    /// Runs the fetch, and returns its validator.
    fn fetch(&mut self, end: &FetchEnd) -> Option<String> {
        let (permit, Work::Fetch(order)) = self.start() else { panic!("nothing is fetched") };
        self.cx.queues.finish(&permit);
        self.sources.fetch_ended(self.key, end, &mut self.cx);
        order.validator
    }
}

fn downloaded(id: u128) -> FetchEnd {
    let content = Content::whole(vec![1, 2, 3].into());
    FetchEnd::Downloaded(Download {
        content,
        version: Version(id),
        freshness: no_cache(),
        resumed: None,
    })
}

fn versions(answers: &[Answer]) -> Vec<(u128, bool)> {
    let describe = |answer: &Answer| match answer {
        Answer::Version(answer) => (answer.version.id.0, answer.is_stale),
        _ => panic!("not a version"),
    };
    answers.iter().map(describe).collect()
}

#[test]
fn one_fetch_answers_every_job_and_the_source_ends_with_the_last() {
    let mut rig = Rig::new();
    [1, 2].into_iter().for_each(|job| rig.ask(job, DiskStrategy::None, WANTS_VERSION));
    assert_eq!(rig.fetch(&downloaded(7)), None);
    assert_eq!(versions(&rig.answers()), [(7, false); 2]);
    [1, 2].into_iter().for_each(|job| rig.order(job, SourceOrder::Leave));
    assert!(rig.answers().is_empty() && rig.sources.table.is_empty());
    // It never decoded, so it is kept.
    assert_eq!((rig.sources.unused_download_bytes(), rig.cx.queues.bodies.used()), (3, 0));
}

#[test]
fn a_stale_version_goes_at_once_to_a_job_that_takes_it_and_after_a_check_to_the_others() {
    let mut rig = Rig::new();
    rig.ask(1, DiskStrategy::All, TAKES_STALE);
    rig.ask(2, DiskStrategy::All, WANTS_VERSION);
    rig.read_stale_record();
    assert_eq!(versions(&rig.answers()), [(1, true)]);
    assert_eq!(rig.fetch(&FetchEnd::Unchanged(no_cache())).as_deref(), Some("tag"));
    rig.ask(1, DiskStrategy::All, WANTS_VERSION);
    assert_eq!(versions(&rig.answers()), [(1, false); 2]);
}

#[test]
fn an_unreachable_server_leaves_the_stale_version_standing_and_a_refusal_does_not() {
    for (kind, stands) in
        [(ErrorKind::Network, true), (ErrorKind::Tls, true), (ErrorKind::Status, false)]
    {
        let mut rig = Rig::new();
        rig.ask(1, DiskStrategy::All, WANTS_VERSION);
        rig.read_stale_record();
        rig.fetch(&FetchEnd::Failed(Error::new(kind, "no"), None));
        assert_eq!(matches!(rig.answers()[..], [Answer::Version(_)]), stands, "{kind:?}");
    }
}

#[test]
fn new_bytes_retire_the_old_version_only_once_they_have_decoded() {
    for is_picture in [true, false] {
        let mut rig = Rig::new();
        rig.ask(1, DiskStrategy::All, WANTS_VERSION);
        rig.read_stale_record();
        let old = rig.sources.table[&rig.key].proven.clone().unwrap();
        rig.fetch(&downloaded(2));
        rig.ask(1, DiskStrategy::All, WANTS_ORIGINAL);
        let [Answer::Original(original)] = &rig.answers()[..] else { panic!("no original") };
        assert!(!old.is_retired());
        let original = Arc::clone(original);
        rig.order(
            1,
            if is_picture {
                SourceOrder::Decoded(original, None)
            } else {
                SourceOrder::Reject(original)
            },
        );
        // The new original and its record go in, and the old original out.
        assert_eq!(
            (old.is_retired(), rig.cx.queues.writes.len()),
            if is_picture { (true, 3) } else { (false, 0) }
        );
    }
}

#[test]
fn an_invalidation_restarts_the_jobs_and_drops_what_the_running_fetch_brings() {
    let mut rig = Rig::new();
    rig.ask(1, DiskStrategy::None, WANTS_VERSION);
    let (permit, _) = rig.start();
    rig.sources.disk_change_queued(&DiskChange::RemoveSource(rig.key.source()), &mut rig.cx);
    assert!(matches!(rig.answers()[..], [Answer::Restart]) && permit.cancel.is_raised());
    rig.ask(1, DiskStrategy::None, WANTS_VERSION);
    rig.cx.queues.finish(&permit);
    rig.sources.fetch_ended(rig.key, &downloaded(1), &mut rig.cx);
    rig.fetch(&downloaded(2));
    assert_eq!(versions(&rig.answers()), [(2, false)]);
}

#[test]
fn a_prefix_that_decodes_late_does_not_replace_the_whole_original() {
    let mut rig = Rig::new();
    rig.ask(1, DiskStrategy::All, WANTS_VERSION);
    rig.read_stale_record();
    let version = rig.sources.table[&rig.key].proven.clone().unwrap();
    let prefix = Original::new(Content::whole(vec![1].into()), version, Origin::Remote);
    rig.order(1, SourceOrder::Decoded(Arc::new(prefix), None));
    assert_eq!(rig.cx.queues.writes.len(), 0);
}
