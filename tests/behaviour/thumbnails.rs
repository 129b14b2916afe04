use alight::testing::{RecordingTarget, Reply, TargetEvent};
use alight::{Alight, Priority, Slot, SlotStatus};

use crate::support::pictures::{number, solid};
use crate::support::screen::{Log, Screen, shown};

#[test]
fn a_thumbnail_begins_first_and_one_priority_step_higher() {
    let screen = Screen::with(Alight::builder().max_downloads(1));
    let _blocker = screen.bind(screen.held(0));
    let _earlier = screen.bind(screen.served(1));
    let _both = screen.bind(screen.served(2).thumbnail(screen.served(3)));
    let _level =
        screen.bind(screen.served(4).thumbnail(screen.served(5).priority(Priority::Normal)));
    screen.release(0);
    assert_eq!(screen.fetched(), [0, 3, 1, 2, 5, 4]);
}

#[test]
fn a_thumbnail_inherits_only_the_size_and_the_transition() {
    let (screen, target) = (Screen::new(), RecordingTarget::new());
    screen
        .held(1)
        .size(20, 20)
        .center_crop()
        .cross_fade()
        .thumbnail(screen.served(2))
        .into_target(&target);
    screen.settle();
    let Some(TargetEvent::Ready(image, true)) = target.take_events().pop() else {
        panic!("no transition")
    };
    assert_eq!(image.size(), (20, 15).into());
}

#[test]
fn a_thumbnail_shows_until_the_full_picture_does() {
    let (screen, log) = (Screen::new(), Log::default());
    screen.manager().add_listener(log.listener("part", false));
    let target = screen.bind(screen.held(1).thumbnail(screen.served(2)));
    assert_eq!(shown(&target), Some(2));
    screen.release(1);
    assert_eq!((target.take_names(), shown(&target)), (vec!["ready"], Some(1)));
    assert_eq!(log.take(), ["part ready", "part ready later"]);
}

#[test]
fn the_full_picture_cancels_an_unfinished_thumbnail() {
    let screen = Screen::new();
    let target = screen.bind(screen.served(1).thumbnail(screen.held(2)));
    assert!(screen.fetcher.running().is_empty());
    screen.release(2);
    assert_eq!(shown(&target), Some(1));
    let _from_memory = screen.bind(screen.served(1).thumbnail(screen.held(3)));
    assert_eq!(screen.fetched(), [2, 1]);
}

#[test]
fn a_thumbnails_failure_reaches_its_listeners_and_never_the_target() {
    let (screen, log, target) = (Screen::new(), Log::default(), RecordingTarget::new());
    let thumbnail =
        screen.scripted(2, Reply::status(404)).listener(log.listener("thumbnail", false));
    screen.held(1).thumbnail(thumbnail).into_target(&target);
    assert_eq!(screen.heard(&target), ["started"]);
    assert_eq!(log.take(), ["thumbnail failed"]);
}

#[test]
fn once_a_thumbnail_shows_the_full_load_sends_no_start_or_failure() {
    let (screen, target, slot) = (Screen::new(), RecordingTarget::new(), Slot::new());
    screen.finish(screen.served(2)).unwrap();
    let request =
        screen.scripted(1, Reply::status(404)).error(solid(8)).thumbnail(screen.served(2));
    request.clone().into_target(&target);
    request.into_target(&slot);
    assert_eq!((screen.heard(&target), shown(&target)), (vec!["ready"], Some(2)));
    assert!(
        matches!(slot.status(), SlotStatus::Failed(_))
            && slot.image().as_ref().map(number) == Some(2)
    );
}

#[test]
fn a_late_thumbnail_replaces_the_error_picture() {
    let screen = Screen::new();
    let target = screen
        .bind(screen.scripted(1, Reply::status(404)).error(solid(8)).thumbnail(screen.held(2)));
    assert_eq!(shown(&target), Some(8));
    screen.release(2);
    assert_eq!(shown(&target), Some(2));
}

#[test]
fn pausing_a_load_with_a_thumbnail_clears_nothing() {
    let screen = Screen::new();
    let showing = screen.bind(screen.held(1).thumbnail(screen.served(2)));
    let waiting = screen.bind(screen.held(1).thumbnail(screen.held(3)));
    screen.manager().pause();
    assert!(screen.heard(&showing).is_empty() && screen.heard(&waiting).is_empty());
    assert_eq!((shown(&showing), screen.fetcher.running().len()), (Some(2), 0));
    screen.manager().resume();
    screen.release(1);
    assert_eq!((shown(&showing), shown(&waiting)), (Some(1), Some(1)));
}

#[test]
fn an_error_request_begins_before_the_main_listeners_hear_and_sends_no_start() {
    let (screen, target) = (Screen::new(), RecordingTarget::new());
    screen.scripted(1, Reply::status(404)).error_request(screen.held(2)).into_target(&target);
    screen.executor.run_all();
    assert_eq!(screen.fetched(), [1, 2]);
    screen.release(2);
    assert_eq!((target.take_names(), shown(&target)), (vec!["started", "ready"], Some(2)));

    let target = RecordingTarget::new();
    screen.manager().load(None::<&str>).error_request(screen.served(3)).into_target(&target);
    assert_eq!((screen.heard(&target), shown(&target)), (vec!["ready"], Some(3)));
}

#[test]
fn the_target_fails_only_when_the_error_request_does_and_with_its_picture() {
    let (screen, log, target) = (Screen::new(), Log::default(), RecordingTarget::new());
    let main = screen
        .scripted(1, Reply::status(404))
        .error(solid(8))
        .listener(log.listener("main", false));
    let request = main.error_request(screen.scripted(2, Reply::status(410)).error(solid(7)));
    request.clone().into_target(&target);
    assert_eq!((screen.heard(&target), shown(&target)), (vec!["started", "failed"], Some(7)));
    assert_eq!(log.take(), ["main failed"]);
    assert_eq!(screen.finish(request).unwrap_err().status(), Some(410));
}

#[test]
fn a_successful_error_request_counts_as_finished() {
    let screen = Screen::new();
    let _target = screen.bind(screen.scripted(1, Reply::offline()).error_request(screen.served(2)));
    screen.host.stop();
    screen.host.start();
    screen.alight.connectivity().reconnect();
    screen.settle();
    assert_eq!(screen.fetched(), [1, 2]);
}

#[test]
fn a_slot_is_loading_while_only_its_error_request_is() {
    let (screen, slot) = (Screen::new(), Slot::new());
    let request = screen.manager().load(None::<&str>).placeholder(solid(9));
    request.error_request(screen.held(2)).into_target(&slot);
    assert!(matches!(slot.status(), SlotStatus::Loading) && slot.image().is_some());
    screen.host.stop();
    assert!(matches!(slot.status(), SlotStatus::Paused));
    screen.host.start();
    assert!(matches!(slot.status(), SlotStatus::Loading));
}
