use std::sync::Arc;

use alight::testing::{RecordingTarget, Reply};
use alight::{Alight, ErrorKind, Origin, RequestOptions, Slot, SlotStatus, Source, Target};

use crate::support::pictures::{number, solid};
use crate::support::screen::{Log, OnEnd, Screen, shown};

#[test]
fn a_load_starts_inside_the_call_and_ends_through_the_dispatcher() {
    let (screen, target) = (Screen::new(), RecordingTarget::new());
    screen.served(1).placeholder(solid(9)).into_target(&target);
    assert_eq!((target.take_names(), shown(&target)), (vec!["started"], Some(9)));
    screen.executor.run_all();
    assert!(target.take_names().is_empty());
    screen.dispatcher.run_all();
    assert_eq!((target.take_names(), shown(&target)), (vec!["ready"], Some(1)));
}

#[test]
fn a_memory_hit_is_ready_inside_the_call_with_no_start() {
    let (screen, target) = (Screen::new(), RecordingTarget::new());
    screen.finish(screen.served(1)).unwrap();
    screen.served(1).into_target(&target);
    assert_eq!(
        (target.take_names(), target.shown().unwrap().origin()),
        (vec!["ready"], Origin::Memory)
    );
}

#[test]
fn off_the_dispatchers_thread_only_a_slot_gets_a_memory_hit_at_once() {
    let (screen, target, slot) = (Screen::new(), RecordingTarget::new(), Slot::new());
    screen.finish(screen.served(1)).unwrap();
    std::thread::scope(|scope| {
        scope
            .spawn(|| (screen.served(1).into_target(&target), screen.served(1).into_target(&slot)));
    });
    assert_eq!((shown(&target), slot.image().as_ref().map(number)), (None, Some(1)));
    assert_eq!(screen.heard(&target), ["ready"]);
}

#[test]
fn a_failure_shows_the_error_picture_else_the_placeholder() {
    let screen = Screen::new();
    let failing = || screen.scripted(1, Reply::status(404)).fallback(solid(7));
    assert_eq!(shown(&screen.bind(failing().placeholder(solid(9)).error(solid(8)))), Some(8));
    assert_eq!(shown(&screen.bind(failing().placeholder(solid(9)))), Some(9));
    assert_eq!(shown(&screen.bind(failing())), None);
}

#[test]
fn no_source_fails_at_once_with_the_fallback_else_the_error_picture_else_the_placeholder() {
    let screen = Screen::new();
    let nothing = || screen.manager().load(None::<&str>).placeholder(solid(9));
    for (request, picture) in [
        (nothing().error(solid(8)).fallback(solid(7)), 7),
        (nothing().error(solid(8)), 8),
        (nothing(), 9),
    ] {
        let target = RecordingTarget::new();
        target.binding().set_size((0, 0));
        request.into_target(&target);
        assert_eq!((target.take_names(), shown(&target)), (vec!["failed"], Some(picture)));
    }
    assert_eq!(
        screen.finish(screen.manager().load(Source::none())).unwrap_err().kind(),
        ErrorKind::NoSource
    );
}

#[test]
fn an_empty_string_is_an_ordinary_failure() {
    let (screen, target) = (Screen::new(), RecordingTarget::new());
    screen.manager().load("").fallback(solid(7)).error(solid(8)).into_target(&target);
    assert_eq!((screen.heard(&target), shown(&target)), (vec!["started", "failed"], Some(8)));
}

#[test]
fn listeners_run_global_then_manager_then_request_and_any_can_take_over_from_the_target() {
    let log = Log::default();
    let screen = Screen::with(Alight::builder().listener(log.listener("global", false)));
    screen.manager().add_listener(log.listener("manager", true));
    let listened = |request: alight::Request| {
        request.listener(log.listener("a", false)).listener(log.listener("b", false))
    };
    let target = RecordingTarget::new();
    listened(screen.served(1)).into_target(&target);
    assert_eq!(screen.heard(&target), ["started"]);
    assert_eq!(log.take(), ["global ready", "manager ready", "a ready", "b ready"]);
    assert!(screen.finish(listened(screen.scripted(2, Reply::status(404)))).is_err());
    assert_eq!(log.take(), ["global failed", "manager failed", "a failed", "b failed"]);
}

#[test]
fn clear_is_told_once_to_the_target_and_never_to_listeners() {
    let (screen, log) = (Screen::new(), Log::default());
    let target =
        screen.bind(screen.held(1).placeholder(solid(9)).listener(log.listener("request", false)));
    target.binding().clear();
    target.binding().clear();
    screen.release(1);
    assert_eq!(
        (target.take_names(), shown(&target), log.take()),
        (vec!["cleared"], Some(9), vec![])
    );
}

#[test]
fn a_result_already_on_its_way_is_not_delivered_after_clear() {
    let (screen, target) = (Screen::new(), RecordingTarget::new());
    screen.served(1).into_target(&target);
    screen.executor.run_all();
    target.binding().clear();
    assert_eq!(screen.heard(&target), ["started", "cleared"]);
}

#[test]
fn a_listener_may_clear_its_own_request_or_destroy_its_host() {
    let (screen, target) = (Screen::new(), RecordingTarget::new());
    let own = target.clone();
    screen.served(1).listener(Arc::new(OnEnd(move || own.binding().clear()))).into_target(&target);
    assert_eq!(screen.heard(&target), ["started", "cleared"]);
    let host = screen.host.clone();
    screen.served(2).listener(Arc::new(OnEnd(move || host.destroy()))).into_target(&target);
    assert_eq!(screen.heard(&target), ["started", "host_destroy", "cleared"]);
}

#[test]
fn dropping_a_target_or_a_future_cancels_its_load() {
    let screen = Screen::new();
    let both = (screen.bind(screen.held(1)), screen.held(2).submit());
    screen.settle();
    assert_eq!(screen.fetcher.running().len(), 2);
    drop(both);
    screen.settle();
    assert_eq!((screen.fetcher.running().len(), screen.alight.statistics().requests), (0, 0));
}

#[test]
fn a_slot_says_where_its_request_stands_and_when_that_changes() {
    let (screen, slot, log) = (Screen::new(), Slot::new(), Log::default());
    let changes = log.clone();
    slot.on_change(move || changes.push("change"));
    screen.held(1).into_target(&slot);
    assert!(matches!(slot.status(), SlotStatus::Loading));
    screen.host.stop();
    assert!(matches!(slot.status(), SlotStatus::Paused));
    assert_eq!(log.take().len(), 2);
    drop(screen.scripted(1, Reply::offline()));
    screen.host.start();
    screen.settle();
    assert!(matches!(slot.status(), SlotStatus::Failed(error) if error.is_temporary()));
    screen.served(1).into_target(&slot);
    screen.settle();
    assert!(matches!(slot.status(), SlotStatus::Ready));
    slot.clear();
    assert!(matches!(slot.status(), SlotStatus::Empty) && slot.image().is_none());
}

#[test]
fn a_requests_options_win_over_the_managers_and_those_over_the_loaders() {
    let global = RequestOptions::new().size(20, 20).placeholder(solid(9));
    let screen = Screen::with(Alight::builder().default_options(global));
    let width = |request: alight::Request| screen.finish(request).unwrap().width();
    assert_eq!(width(screen.served(1)), 20);
    screen.manager().set_default_options(&RequestOptions::new().size(12, 12));
    assert_eq!((width(screen.served(1)), width(screen.served(1).size(4, 4))), (12, 4));
    assert_eq!(shown(&screen.bind(screen.held(2))), Some(9));
}
