use alight::testing::RecordingTarget;
use alight::{Target, Visibility};

use crate::support::screen::{Screen, shown, url};

#[test]
fn a_load_made_while_paused_is_cleared_and_waits() {
    let (screen, target) = (Screen::new(), RecordingTarget::new());
    screen.manager().pause();
    screen.served(1).into_target(&target);
    assert_eq!((screen.heard(&target), screen.fetched()), (vec!["cleared"], vec![]));
    screen.manager().resume();
    assert_eq!(screen.heard(&target), ["started", "ready"]);
}

#[test]
fn a_paused_manager_still_delivers_a_memory_hit() {
    let (screen, target) = (Screen::new(), RecordingTarget::new());
    screen.finish(screen.served(1)).unwrap();
    screen.host.stop();
    screen.served(1).into_target(&target);
    assert_eq!(target.take_names(), ["ready"]);
}

#[test]
fn pause_and_resume_act_on_loads_without_telling_of_the_host() {
    let screen = Screen::new();
    let (finished, unfinished) = (screen.bind(screen.served(1)), screen.bind(screen.held(2)));
    screen.manager().pause();
    assert_eq!(screen.heard(&unfinished), ["cleared"]);
    screen.manager().resume();
    assert_eq!(screen.heard(&unfinished), ["started"]);
    assert!(screen.heard(&finished).is_empty());
}

#[test]
fn the_next_start_undoes_a_manual_pause_and_resume_does_not_undo_a_stop() {
    let screen = Screen::new();
    screen.manager().pause();
    screen.host.stop();
    screen.host.start();
    assert!(!screen.manager().is_paused());
    screen.host.stop();
    screen.manager().resume();
    assert!(screen.manager().is_paused());
}

#[test]
fn pause_all_releases_finished_images_and_resume_loads_them_again() {
    let screen = Screen::new();
    let target = screen.bind(screen.served(1));
    screen.manager().pause_all();
    assert_eq!(screen.heard(&target), ["cleared"]);
    assert_eq!(screen.alight.statistics().memory.in_use_bytes, 0);
    screen.manager().resume();
    assert_eq!((screen.heard(&target), shown(&target)), (vec!["ready"], Some(1)));
}

#[test]
fn only_the_recursive_forms_reach_descendants_and_never_parents_or_siblings() {
    let screen = Screen::new();
    let (tab, sibling) = (screen.host.child(), screen.host.child());
    let without_manager = tab.child();
    let leaf = without_manager.child();
    let managers = [&screen.host, &sibling, &tab, &leaf].map(|host| screen.alight.with(host));
    let paused = || managers.each_ref().map(|manager| manager.is_paused());
    managers[2].pause();
    assert_eq!(paused(), [false, false, true, false]);
    managers[2].pause_recursive();
    assert_eq!(paused(), [false, false, true, true]);
    managers[2].resume_recursive();
    assert_eq!(paused(), [false; 4]);

    screen.release(1);
    let target = screen.bind(managers[3].load(url(1)));
    managers[0].pause_all_recursive();
    assert_eq!((screen.heard(&target), paused()), (vec!["cleared"], [true; 4]));
}

#[test]
fn clear_on_stop_drops_all_requests_for_good() {
    let screen = Screen::new();
    screen.manager().set_clear_on_stop(true);
    let target = screen.bind(screen.served(1));
    screen.host.stop();
    screen.host.start();
    assert_eq!((screen.heard(&target), shown(&target)), (vec!["host_stop", "cleared"], None));
}

#[test]
fn clear_all_ends_the_requests_of_one_manager() {
    let screen = Screen::new();
    let own = screen.bind(screen.served(1));
    let other = screen.bind(screen.alight.application().load(url(1)));
    screen.manager().clear_all();
    assert_eq!((shown(&own), shown(&other)), (None, Some(1)));
}

#[test]
fn a_detached_target_lets_go_and_loads_again_when_attached() {
    let screen = Screen::new();
    let (finished, unfinished) = (screen.bind(screen.served(1)), screen.bind(screen.held(2)));
    for target in [&finished, &unfinished] {
        target.binding().set_visibility(Visibility::Detached);
        assert_eq!(screen.heard(target), ["cleared"]);
    }
    assert!(screen.fetcher.running().is_empty());
    screen.release(2);
    for (target, number) in [(&finished, 1), (&unfinished, 2)] {
        target.binding().set_visibility(Visibility::Visible);
        screen.settle();
        assert_eq!(shown(target), Some(number));
    }
}
