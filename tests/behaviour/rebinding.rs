use alight::testing::{RecordingTarget, Reply};
use alight::{Origin, Slot, Source, Target};

use crate::support::pictures::{number, solid};
use crate::support::screen::{Log, Screen, shown, url};

#[test]
fn a_different_request_clears_the_old_which_never_delivers() {
    let screen = Screen::new();
    let target = screen.bind(screen.held(1));
    screen.held(2).into_target(&target);
    screen.release(1);
    assert_eq!((target.take_names(), shown(&target)), (vec!["cleared", "started"], None));
    screen.release(2);
    assert_eq!(shown(&target), Some(2));
}

#[test]
fn a_reused_cell_never_shows_the_earlier_picture() {
    let screen = Screen::new();
    for next in [Source::url(url(200)), Source::none()] {
        // Rebind after every number of steps, up to past the end of the first load.
        for steps in 0..8 {
            let (target, slot) = (RecordingTarget::new(), Slot::new());
            screen.served(steps).skip_memory_cache(true).into_target(&target);
            screen.served(steps).skip_memory_cache(true).into_target(&slot);
            (0..steps)
                .for_each(|_| _ = screen.executor.run_one(0) || screen.dispatcher.run_all() > 0);
            drop(screen.held(200));
            screen.manager().load(&next).into_target(&target);
            screen.manager().load(&next).into_target(&slot);
            assert!(target.shown().is_none() && slot.image().is_none());
            screen.settle();
            assert!(target.shown().is_none() && slot.image().is_none());
        }
    }
}

#[test]
fn a_target_can_move_to_another_host_or_loader() {
    let (first, second, slot) = (Screen::new(), Screen::new(), Slot::new());
    first.served(1).into_target(&slot);
    first.alight.application().load(url(1)).into_target(&slot);
    first.host.destroy();
    first.settle();
    assert_eq!(slot.image().as_ref().map(number), Some(1));
    second.served(2).into_target(&slot);
    second.settle();
    assert_eq!(
        (slot.image().as_ref().map(number), first.alight.statistics().requests),
        (Some(2), 0)
    );
}

#[test]
fn cancelling_and_at_once_asking_again_still_completes() {
    let screen = Screen::new();
    for steps in 0..6 {
        let first = screen.served(steps).submit();
        (0..steps).for_each(|_| _ = screen.executor.run_one(0));
        drop(first);
        assert_eq!(number(&screen.finish(screen.served(steps)).unwrap()), steps);
    }
}

#[test]
fn an_equivalent_request_keeps_a_running_load_and_takes_over_its_listeners() {
    let (screen, log) = (Screen::new(), Log::default());
    let target =
        screen.bind(screen.held(1).placeholder(solid(9)).listener(log.listener("old", false)));
    screen.held(1).placeholder(solid(9)).listener(log.listener("new", false)).into_target(&target);
    screen.release(1);
    assert_eq!((target.take_names(), screen.fetched()), (vec!["ready"], vec![1]));
    assert_eq!(log.take(), ["new ready"]);
}

#[test]
fn an_equivalent_request_gets_a_finished_picture_again_from_memory() {
    let screen = Screen::new();
    let target = screen.bind(screen.served(1));
    screen.served(1).into_target(&target);
    assert_eq!(
        (screen.heard(&target), target.shown().unwrap().origin()),
        (vec!["ready"], Origin::Memory)
    );
}

#[test]
fn an_equivalent_request_begins_a_failed_or_cleared_one_again() {
    let screen = Screen::new();
    let target = screen.bind(screen.scripted(1, Reply::status(404)));
    screen.held(1).into_target(&target);
    assert_eq!(screen.heard(&target), ["started"]);
    target.binding().clear();
    screen.served(1).into_target(&target);
    assert_eq!(screen.heard(&target), ["cleared", "started", "ready"]);
}

#[test]
fn an_equivalent_request_does_not_start_while_paused() {
    let screen = Screen::new();
    let target = screen.bind(screen.scripted(1, Reply::offline()));
    screen.manager().pause();
    screen.served(1).into_target(&target);
    assert_eq!((screen.heard(&target), screen.fetched()), (vec!["cleared"], vec![1]));
}

#[test]
fn skipping_the_memory_cache_reloads_a_finished_equivalent_request() {
    let screen = Screen::new();
    let target = screen.bind(screen.served(1).skip_memory_cache(true));
    screen.served(1).skip_memory_cache(true).into_target(&target);
    assert_eq!(
        (screen.heard(&target), screen.fetched()),
        (vec!["cleared", "started", "ready"], vec![1, 1])
    );
}

#[test]
fn rebinding_the_same_source_with_other_options_keeps_its_download() {
    let screen = Screen::new();
    let target = screen.bind(screen.held(1).size(10, 10));
    screen.held(1).size(20, 20).into_target(&target);
    screen.release(1);
    assert_eq!((target.shown().unwrap().width(), screen.fetched()), (20, vec![1]));
}

#[test]
fn an_equivalent_request_does_not_reload_a_picture_that_memory_never_holds() {
    let screen = Screen::new();
    let mut no_store = alight::Freshness::default();
    no_store.no_store = true;
    let file = crate::support::pictures::png(1, 4, 4);
    for request in [
        screen.scripted(1, Reply::with_freshness(file.clone(), no_store)),
        screen.manager().load(file),
    ] {
        let target = screen.bind(request.clone());
        request.into_target(&target);
        assert_eq!(screen.heard(&target), ["ready"]);
    }
}
