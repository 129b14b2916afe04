use std::time::Duration;

use alight::testing::{RecordingTarget, Reply};
use alight::{ErrorKind, Freshness, Origin};

use super::disk_strategies::run_in;
use crate::support::pictures::{number, png};
use crate::support::screen::{Screen, shown, url};

pub(super) fn version(picture: u8, seconds: u64) -> Reply {
    let mut freshness = Freshness::default();
    (freshness.lifetime, freshness.validator) =
        (Some(Duration::from_secs(seconds)), Some(picture.to_string()));
    Reply::with_freshness(png(picture, 40, 30), freshness)
}

#[test]
fn a_bound_target_gets_a_stale_picture_at_once_and_the_new_one_afterwards() {
    let (screen, target) = (Screen::new(), RecordingTarget::new());
    screen.finish(screen.scripted(1, version(1, 0))).unwrap();
    screen.scripted(1, version(2, 0)).into_target(&target);
    assert_eq!((target.take_names(), shown(&target)), (vec!["ready"], Some(1)));
    assert_eq!((screen.heard(&target), shown(&target)), (vec!["ready"], Some(2)));
}

#[test]
fn a_stale_picture_that_proves_unchanged_or_unreachable_is_not_delivered_twice() {
    for reply in [version(1, 0), Reply::offline()] {
        let (screen, target) = (Screen::new(), RecordingTarget::new());
        screen.finish(screen.scripted(1, version(1, 0))).unwrap();
        screen.scripted(1, reply).into_target(&target);
        assert_eq!((screen.heard(&target), screen.fetched()), (vec!["ready"], vec![1, 1]));
    }
}

#[test]
fn an_awaited_load_checks_a_stale_picture_first() {
    let screen = Screen::new();
    let load = |picture| number(&screen.finish(screen.scripted(1, version(picture, 100))).unwrap());
    assert_eq!([load(1), load(2)], [1, 1]);
    screen.advance(Duration::from_secs(100));
    assert_eq!(load(2), 2);
}

#[test]
fn binding_a_stale_picture_checks_at_most_once_a_minute_whatever_the_size_but_a_future_always_does()
{
    let screen = Screen::new();
    let request = |side| screen.scripted(1, version(1, 0)).size(side, side);
    _ = [10, 20].map(|side| request(side).submit()).map(|load| screen.finish(load).unwrap());
    _ = [10, 20, 10].map(|side| screen.bind(request(side)));
    assert_eq!(screen.fetched().len(), 2);
    screen.finish(request(10)).unwrap();
    assert_eq!(screen.fetched().len(), 3);
    screen.advance(Duration::from_secs(60));
    screen.bind(request(20));
    assert_eq!(screen.fetched().len(), 4);
}

#[test]
fn an_overwritten_file_shows_its_new_picture_however_far_its_first_load_is() {
    let folder = tempfile::tempdir().unwrap();
    let (screen, path) = (run_in(&folder.path().join("cache")), folder.path().join("avatar.png"));
    for steps in 3..10 {
        let load = || screen.manager().load(&path).size(steps.into(), 99).submit();
        std::fs::write(&path, png(1, 40, 30)).unwrap();
        let _first = load();
        while screen.alight.statistics().decodes == 0 {
            assert!(screen.executor.run_one(0));
        }
        (3..steps).for_each(|_| _ = screen.executor.run_one(0));
        std::fs::write(&path, png(steps, 400, 300)).unwrap();
        assert_eq!(number(&screen.finish(load()).unwrap()), steps);
    }
    std::fs::remove_file(&path).unwrap();
    assert_eq!(
        screen.finish(screen.manager().load(&path).size(9, 99)).unwrap_err().kind(),
        ErrorKind::NotFound
    );
}

#[test]
fn invalidating_forgets_every_size_and_signature_in_every_tier() {
    let folder = tempfile::tempdir().unwrap();
    let screen = run_in(folder.path());
    let load_all = || {
        [(10, ""), (40, ""), (10, "v2")].map(|(side, signature)| {
            screen
                .finish(screen.manager().load(url(1)).size(side, side).signature(signature))
                .unwrap()
        })
    };
    let held = load_all();
    drop(screen.scripted(1, Reply::bytes(png(2, 40, 30))));
    drop(screen.alight.invalidate(url(1)));
    assert_eq!(load_all().each_ref().map(number), [2; 3]);
    assert_eq!(held.each_ref().map(number), [1; 3]);
}

#[test]
fn invalidating_restarts_a_running_load_wherever_it_is() {
    for steps in 0..8 {
        let folder = tempfile::tempdir().unwrap();
        let screen = run_in(folder.path());
        let target = RecordingTarget::new();
        screen.served(1).cache_key("key").into_target(&target);
        (0..steps).for_each(|_| _ = screen.executor.run_one(0));
        let again = screen.scripted(1, Reply::bytes(png(2, 40, 30))).cache_key("key");
        drop(screen.alight.invalidate_cache_key("key"));
        assert_eq!(number(&screen.finish(again).unwrap()), 2, "after {steps} steps");
        let later = run_in(folder.path());
        let from_disk = later.finish(later.held(1).cache_key("key")).unwrap();
        assert_eq!((number(&from_disk), from_disk.origin()), (2, Origin::DataCache));
    }
}

#[test]
fn an_unchanged_answer_that_says_no_store_takes_the_entry_off_the_disk() {
    let folder = tempfile::tempdir().unwrap();
    let mut no_store = Freshness::default();
    (no_store.no_store, no_store.validator) = (true, Some("1".into()));
    let loads = [version(1, 0), Reply::with_freshness(png(1, 40, 30), no_store), Reply::offline()]
        .map(|reply| {
            let screen = run_in(folder.path());
            screen.finish(screen.scripted(1, reply)).is_ok()
        });
    assert_eq!(loads, [true, true, false]);
}
