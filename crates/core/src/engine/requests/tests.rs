use super::status::Status;
use super::*;
use crate::engine::fixtures::{context, load};
use crate::error::{Error, ErrorKind};
use crate::image::Image;
use crate::options::{Consumer, DiskStrategy, Output, PartSpec, RequestDraft};
use crate::size::Size;
use crate::target::{Delivery, Visibility};

const MANAGER: ManagerId = ManagerId(0);

/// One bound request, with the test in the place of its manager, its job and the driver.
struct Rig {
    requests: Requests,
    cx: Context,
    part: PartId,
    run_state: RunState,
    target_state: TargetState,
}

impl Rig {
    fn new(run_state: RunState) -> Self {
        let (target, target_state) = (TargetId::new(), TargetState::default());
        let mut rig = Self {
            requests: Requests::default(),
            cx: context(),
            part: PartId { target, index: 0 },
            run_state,
            target_state,
        };
        let draft = RequestDraft { part: PartSpec::default(), thumbnail: None, on_error: None };
        let spec = &Arc::new(RequestSpec::new(draft, Output::Image, Consumer::Target));
        let mailbox = &Mailbox::new((), Delivery::Direct);
        let request =
            NewRequest { target, manager: MANAGER, spec, mailbox, target_state, equivalent: None };
        rig.requests.bind(&request, Some(run_state), &mut rig.cx);
        rig
    }

    /// Has every lookup miss. Returns the status, and whether the request last subscribed or left.
    fn settle(&mut self) -> (Status, Option<bool>) {
        for effect in self.cx.take_effects() {
            if let Effect::LookUp(lookup) = effect {
                self.requests.looked_up(
                    &lookup,
                    &[Found::Miss(load(DiskStrategy::None))],
                    &mut self.cx,
                );
            }
        }
        self.requests.check_invariants(|_| Some(self.run_state));
        let last_order = std::iter::from_fn(|| self.requests.poll_order()).last();
        let subscribed =
            last_order.map(|order| matches!(order, Order::Job(_, JobOrder::Subscribe(_))));
        (self.requests.table[&self.part.target].status().unwrap(), subscribed)
    }

    fn apply(&mut self, run_state: RunState, action: RequestAction) -> (Status, Option<bool>) {
        self.run_state = run_state;
        self.requests.apply(MANAGER, run_state, action, &mut self.cx);
        self.settle()
    }

    fn hear(&mut self, news: JobNews) -> Status {
        self.requests.handle_job_news(self.part, news, &mut self.cx);
        self.settle().0
    }

    fn change_target(&mut self, change: impl FnOnce(&mut TargetState)) -> (Status, Option<bool>) {
        change(&mut self.target_state);
        self.target_state.revision += 1;
        self.requests.set_target_state(self.part.target, self.target_state, &mut self.cx);
        self.settle()
    }
}

fn failure(status: u16) -> JobNews {
    JobNews::Failed(Error::new(ErrorKind::Status, "no").with_status(status))
}

#[test]
fn a_request_has_a_job_exactly_while_it_may_load() {
    let mut rig = Rig::new(RunState::Stopped);
    assert_eq!(rig.settle(), (Status::Paused, None));
    assert_eq!(rig.apply(RunState::Running, RequestAction::Retry), (Status::Loading, Some(true)));
    assert_eq!(rig.apply(RunState::Paused, RequestAction::Follow), (Status::Paused, Some(false)));
}

#[test]
fn only_a_temporary_failure_is_retried_on_a_start() {
    for (status, afterwards) in
        [(503, (Status::Loading, Some(true))), (404, (Status::Failed, None))]
    {
        let mut rig = Rig::new(RunState::Running);
        rig.settle();
        assert_eq!(rig.hear(failure(status)), Status::Failed);
        assert_eq!(rig.apply(RunState::Running, RequestAction::Retry), afterwards);
    }
}

#[test]
fn a_failed_reload_is_forgotten_with_the_picture_that_hid_it() {
    let mut rig = Rig::new(RunState::Running);
    rig.settle();
    rig.hear(JobNews::Picture(Image::solid([0; 4])));
    assert_eq!(
        rig.change_target(|target| target.size = Size::new(9, 9).into()),
        (Status::Ready, Some(true))
    );
    assert_eq!(rig.hear(failure(403)), Status::Ready);
    assert_eq!(
        rig.change_target(|target| target.visibility = Visibility::Detached).0,
        Status::Paused
    );
    assert_eq!(
        rig.change_target(|target| target.visibility = Visibility::Visible),
        (Status::Loading, Some(true))
    );
}

#[test]
fn a_stale_picture_is_taken_away_only_if_its_source_is_gone() {
    for (status, afterwards) in [(403, Status::Ready), (410, Status::Failed)] {
        let mut rig = Rig::new(RunState::Running);
        rig.settle();
        assert_eq!(rig.hear(JobNews::Stale(Image::solid([0; 4]))), Status::Ready);
        assert_eq!(rig.hear(failure(status)), afterwards);
    }
}

#[test]
fn hits_for_files_share_one_timer_and_only_those_still_on_show_are_checked() {
    let mut rig = Rig::new(RunState::Running);
    rig.requests.outbox.checks = PostponedChecks::new(Duration::from_millis(50));
    let mut file = Arc::into_inner(load(DiskStrategy::None)).unwrap();
    file.fetch.as_mut().unwrap().origin = None;
    let hit = [Found::Stale(Image::solid([0; 4]), Arc::new(file))];
    let mut timers = 0;
    for side in 1..=3 {
        for effect in rig.cx.take_effects() {
            match effect {
                Effect::LookUp(lookup) => rig.requests.looked_up(&lookup, &hit, &mut rig.cx),
                Effect::Sleep(..) => timers += 1,
                _ => {}
            }
        }
        if side < 3 {
            rig.target_state.size = Size::new(side, side).into();
            rig.target_state.revision += 1;
            rig.requests.set_target_state(rig.part.target, rig.target_state, &mut rig.cx);
        }
    }
    assert_eq!((timers, rig.settle()), (1, (Status::Ready, None)));
    rig.requests.begin_postponed_checks(&mut rig.cx);
    assert!(matches!(rig.requests.poll_order(), Some(Order::Job(_, JobOrder::Subscribe(_)))));
    assert!(rig.requests.poll_order().is_none());
}
