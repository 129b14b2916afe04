use std::sync::Arc;

use super::*;
use crate::engine::effect::Effect;
use crate::engine::fixtures::{context, load, part, version};
use crate::engine::queues::Rank;
use crate::engine::sources::{Content, Demand, Original, ResultOnDisk, VersionAnswer};
use crate::error::ErrorKind;
use crate::image::Origin;
use crate::options::DiskStrategy;
use crate::version::KnownVersion;

/// The jobs, with the test in the place of the requests, the source and the driver.
struct Rig {
    jobs: Jobs,
    cx: Context,
}

impl Rig {
    fn new() -> Self {
        Self { jobs: Jobs::default(), cx: context() }
    }

    fn subscribe(&mut self, rank: Rank, takes_stale: bool) -> PartId {
        let (part, load) = (part(), load(DiskStrategy::Data));
        let subscription = Subscription { load, rank, takes_stale, picture: None };
        self.jobs.handle_order(part, JobOrder::Subscribe(subscription), &mut self.cx);
        part
    }

    /// What the source was last told, or `None` if the job has left.
    fn demand(&mut self) -> Option<Demand> {
        self.jobs.check_invariants();
        match std::iter::from_fn(|| self.jobs.poll_order()).last() {
            Some((.., SourceOrder::Demand(demand))) => Some(demand),
            _ => None,
        }
    }

    fn id(&self) -> JobId {
        *self.jobs.table.keys().next().unwrap()
    }

    fn answer(&mut self, answer: Answer) {
        self.jobs.handle_answer(self.id(), answer, &mut self.cx);
    }

    fn give_version(&mut self, version: &Arc<KnownVersion>, is_stale: bool) {
        self.answer(Answer::Version(VersionAnswer {
            version: version.clone(),
            is_stale,
            result: ResultOnDisk::No,
        }));
    }

    fn give_original(&mut self, version: &Arc<KnownVersion>) {
        let original =
            Original::new(Content::whole(vec![0].into()), version.clone(), Origin::DataCache);
        self.answer(Answer::Original(Arc::new(original)));
    }

    /// Runs the decode, and puts its image, if any, in the memory cache.
    fn decode(&mut self, result: Result<(), ErrorKind>) {
        let (_, permit) = self.cx.queues.start_next().unwrap();
        self.cx.queues.finish(&permit);
        let result = result
            .map(|()| Rendered::Image(Image::solid([0; 4])))
            .map_err(|kind| Error::new(kind, "no"));
        self.jobs.decoded(self.id(), &permit, &result, &mut self.cx);
        for effect in self.cx.take_effects() {
            if let Effect::Publish(job, _, image) = effect {
                self.jobs.published(job, &image, &image, &mut self.cx);
            }
        }
    }

    fn news(&mut self) -> Vec<(PartId, JobNews)> {
        std::iter::from_fn(|| self.jobs.poll_news()).collect()
    }
}

#[test]
fn a_job_has_the_highest_rank_of_its_subscribers_and_ends_with_the_last() {
    let mut rig = Rig::new();
    let [low, high] = [Rank::Preload, Rank::High].map(|rank| rig.subscribe(rank, false));
    assert_eq!((rig.jobs.len(), rig.demand().unwrap().rank), (1, Rank::High));
    rig.jobs.handle_order(high, JobOrder::Unsubscribe, &mut rig.cx);
    assert_eq!(rig.demand().unwrap().rank, Rank::Preload);
    rig.jobs.handle_order(low, JobOrder::Unsubscribe, &mut rig.cx);
    assert!(rig.demand().is_none() && rig.jobs.len() == 0);
}

#[test]
fn a_stale_picture_goes_only_to_those_who_take_it_and_is_the_result_if_unchanged() {
    let (mut rig, version) = (Rig::new(), version(1));
    let [target, _future] =
        [true, false].map(|takes_stale| rig.subscribe(Rank::Normal, takes_stale));
    rig.give_version(&version, true);
    rig.give_original(&version);
    rig.decode(Ok(()));
    assert!(matches!(rig.news()[..], [(part, JobNews::Stale(_))] if part == target));
    assert_eq!(rig.demand().unwrap().need, Need::Version { has_picture: true, takes_stale: false });
    rig.give_version(&version, false);
    assert!(matches!(rig.news()[..], [(_, JobNews::Picture(_)), (_, JobNews::Picture(_))]));
}

#[test]
fn a_damaged_cache_entry_is_replaced_once() {
    let (mut rig, version) = (Rig::new(), version(1));
    rig.subscribe(Rank::Normal, false);
    rig.give_version(&version, false);
    for is_over in [false, true] {
        rig.give_original(&version);
        rig.decode(Err(ErrorKind::Corrupt));
        assert_eq!((rig.demand().is_none(), rig.news().len()), (is_over, usize::from(is_over)));
    }
}

#[test]
fn a_picture_of_a_retired_version_is_made_again_but_only_once() {
    let mut rig = Rig::new();
    rig.subscribe(Rank::Normal, false);
    for (id, delivered) in [(1, 0), (2, 1)] {
        let version = version(id);
        rig.give_version(&version, false);
        rig.give_original(&version);
        version.retire();
        rig.decode(Ok(()));
        assert_eq!(rig.news().len(), delivered);
    }
}
