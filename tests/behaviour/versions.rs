//! Stale pictures, and what happens once a source has changed.

use std::sync::Arc;
use std::time::Duration;

use alight::testing::{RecordingTarget, Reply};
use alight::{Binding, Freshness, Image, Origin, Request, Slot, Target};

use super::disk_strategies::run_in;
use super::freshness::version;
use crate::support::pictures::{number, png};
use crate::support::screen::{Log, Screen, shown, url};

fn no_store(picture: u8) -> Reply {
    let mut freshness = Freshness::default();
    freshness.no_store = true;
    Reply::with_freshness(png(picture, 40, 30), freshness)
}

/// A later run, whose disk cache has version 1 of picture 1, stale, as original and at 10 px.
fn with_stale_entry(folder: &tempfile::TempDir) -> Screen {
    let earlier = run_in(folder.path());
    earlier.finish(earlier.scripted(1, version(1, 0)).size(10, 10)).unwrap();
    run_in(folder.path())
}

#[test]
fn once_one_size_has_seen_a_new_version_no_other_gets_the_old() {
    let screen = Screen::new();
    let _held = screen.finish(screen.scripted(1, version(1, 0)).size(10, 10)).unwrap();
    // This check would spare the next bind its own.
    screen.bind(screen.scripted(1, version(1, 0)).size(10, 10));
    assert_eq!(number(&screen.finish(screen.scripted(1, version(2, 0)).size(20, 20)).unwrap()), 2);
    let target = RecordingTarget::new();
    screen.manager().load(url(1)).size(10, 10).into_target(&target);
    assert_eq!(shown(&target), None);
    assert_eq!((screen.heard(&target), shown(&target)), (vec!["started", "ready"], Some(2)));
}

#[test]
fn a_decode_of_the_old_version_that_ends_after_the_new_one_is_made_again() {
    let screen = Screen::with(alight::Alight::builder().decode_threads(2));
    let slow = screen.scripted(1, version(1, 0)).size(10, 10).submit();
    while screen.alight.statistics().decodes == 0 {
        assert!(screen.executor.run_one(0));
    }
    let quick = screen.scripted(1, version(2, 0)).size(20, 20).submit();
    while screen.executor.run_one(1) {}
    assert_eq!([quick, slow].map(|load| number(&screen.finish(load).unwrap())), [2, 2]);
}

#[test]
fn a_login_page_does_not_end_the_picture_in_memory() {
    let screen = Screen::new();
    let _held = screen.finish(screen.scripted(1, version(1, 0))).unwrap();
    let target = screen.bind(screen.scripted(1, Reply::bytes(b"<html>Sign in</html>".to_vec())));
    assert_eq!((shown(&target), shown(&screen.bind(screen.held(1)))), (Some(1), Some(1)));
}

#[test]
fn a_bound_no_store_picture_is_loaded_again_each_time_it_is_bound_anew() {
    let screen = Screen::new();
    let target = screen.bind(screen.scripted(1, no_store(1)));
    for picture in 2..5 {
        if picture == 4 {
            drop(screen.alight.invalidate(url(1)));
        }
        screen.scripted(1, no_store(picture)).into_target(&target);
        screen.settle();
        assert_eq!(shown(&target), Some(picture));
    }
}

#[test]
fn a_stale_picture_on_disk_shows_before_the_server_answers_and_a_future_waits() {
    for (side, tier) in [(10, Origin::ResourceCache), (40, Origin::DataCache)] {
        let folder = tempfile::tempdir().unwrap();
        let screen = with_stale_entry(&folder);
        let future = screen.held(1).size(side, side).submit();
        screen.settle();
        let target = screen.bind(screen.held(1).size(side, side));
        assert_eq!((target.shown().unwrap().origin(), shown(&target)), (tier, Some(1)));
        drop(screen.scripted(1, version(2, 0)));
        assert_eq!((screen.heard(&target), shown(&target)), (vec!["ready"], Some(2)));
        assert_eq!((number(&screen.finish(future).unwrap()), screen.fetched()), (2, vec![1]));
    }
}

#[test]
fn a_failed_check_leaves_the_picture_showing_unless_it_is_gone() {
    for (status, left) in [(403, Some(1)), (503, Some(1)), (404, None), (410, None)] {
        let folder = tempfile::tempdir().unwrap();
        let screen = with_stale_entry(&folder);
        let target = screen.bind(screen.held(1));
        drop(screen.scripted(1, Reply::status(status)));
        let heard = if left.is_some() { vec![] } else { vec!["failed"] };
        assert_eq!((screen.heard(&target), shown(&target)), (heard, left), "{status}");
        let later = run_in(folder.path());
        assert_eq!(shown(&later.bind(later.held(1))), left, "{status}");
    }
}

/// Notes its pictures and checks, in order.
struct Watcher(Binding, Log);

impl Target for Watcher {
    fn binding(&self) -> &Binding {
        &self.0
    }

    fn show(&self, image: Option<Image>) {
        image.iter().for_each(|image| self.1.push(number(image).to_string()));
    }

    fn on_check_start(&self) {
        self.1.push("start");
    }

    fn on_check_end(&self) {
        self.1.push("end");
    }
}

#[test]
fn a_target_hears_when_a_check_begins_and_ends() {
    type Ending = fn(&Screen);
    let endings: [(Ending, &[&str]); 3] = [
        (|screen| drop(screen.scripted(1, version(2, 0))), &["2", "end"]),
        (|screen| screen.host.stop(), &["end"]),
        (|screen| screen.host.destroy(), &["end"]),
    ];
    for (end, heard) in endings {
        let (folder, log) = (tempfile::tempdir().unwrap(), Log::default());
        let screen = with_stale_entry(&folder);
        let target = Arc::new(Watcher(Binding::new(), log.clone()));
        screen.held(1).into_target(&target);
        screen.settle();
        assert_eq!(log.take(), ["start", "1"]);
        end(&screen);
        screen.settle();
        assert_eq!(log.take(), heard);
    }
}

#[test]
fn a_requests_own_lifetime_overrides_the_servers_across_runs() {
    const MINUTE: Duration = Duration::from_secs(60);
    for server_seconds in [0, 3600] {
        let folder = tempfile::tempdir().unwrap();
        let fetches = [0, 59, 60, 119].map(|seconds| {
            let screen = run_in(folder.path());
            screen.advance(Duration::from_secs(seconds));
            screen
                .finish(screen.scripted(1, version(1, server_seconds)).cache_lifetime(MINUTE))
                .unwrap();
            screen.fetched().len()
        });
        assert_eq!(fetches, [1, 0, 1, 0], "{server_seconds}");
    }
}

#[test]
fn a_requests_own_cache_header_has_a_fresh_picture_checked() {
    let headers =
        [("Cache-Control", "No-Cache"), ("cache-control", "x, max-age=5"), ("Pragma", "no-cache")];
    for header in headers {
        let screen = Screen::new();
        let request =
            |picture| -> Request { screen.scripted(1, version(picture, 3600)).cache_key("avatar") };
        screen.finish(request(1)).unwrap();
        for picture in [2, 3] {
            screen.advance(Duration::from_secs(5));
            let slot = Slot::new();
            request(picture).header(header).into_target(&slot);
            screen.settle();
            assert_eq!(slot.image().as_ref().map(number), Some(picture), "{header:?}");
        }
    }
}
