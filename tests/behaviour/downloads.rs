//! `download`, and loads of one source with different disk strategies.

use std::path::Path;
use std::pin::pin;
use std::task::{Context, Waker};

use alight::testing::Reply;
use alight::{Alight, DiskStrategy, ErrorKind, Freshness, Source};

use super::disk_strategies::run_in;
use super::freshness::version;
use crate::support::pictures::{number, png};
use crate::support::screen::{Screen, url};

/// The picture that another run finds on disk.
fn on_disk(folder: &Path, picture: u8) -> Option<u8> {
    let later = run_in(folder);
    later.finish(later.manager().load(url(picture)).only_from_cache(true)).ok().as_ref().map(number)
}

#[test]
fn a_download_is_on_disk_the_moment_that_it_says_so_whatever_it_joins() {
    let companions = [None, Some(DiskStrategy::None), Some(DiskStrategy::Resource)];
    for (strategy, comes_first) in
        companions.into_iter().flat_map(|one| [(one, true), (one, false)])
    {
        let folder = tempfile::tempdir().unwrap();
        let screen = run_in(folder.path());
        let early = comes_first.then(|| screen.served(2).download());
        let _others = strategy.map(|strategy| {
            let request = screen.served(2).disk_strategy(strategy);
            (request.clone().bytes(), request.submit())
        });
        let mut download = pin!(early.unwrap_or_else(|| screen.served(2).download()));
        while download
            .as_mut()
            .poll(&mut Context::from_waker(Waker::noop()))
            .map(Result::unwrap)
            .is_pending()
        {
            assert!(screen.executor.run_one(0));
        }
        assert_eq!(
            (on_disk(folder.path(), 2), screen.fetched()),
            (Some(2), vec![2]),
            "{strategy:?}"
        );
    }
}

#[test]
fn a_download_that_is_not_kept_fails_and_says_why() {
    let folder = tempfile::tempdir().unwrap();
    let mut no_store = Freshness::default();
    no_store.no_store = true;
    let screen = run_in(folder.path());
    let forbidden =
        screen.finish(screen.scripted(2, Reply::with_freshness(png(2, 4, 4), no_store)).download());
    assert!(forbidden.unwrap_err().message().contains("no-store"));

    let screen = Screen::with(Alight::builder().disk_cache_dir(folder.path()).disk_cache_bytes(10));
    let too_large = screen.finish(screen.served(2).download()).unwrap_err();
    assert!(
        too_large.kind() == ErrorKind::Io && too_large.message().contains("larger"),
        "{too_large}"
    );
}

#[test]
fn loads_with_different_disk_strategies_share_one_download_and_each_stores_its_own() {
    let folder = tempfile::tempdir().unwrap();
    let screen = run_in(folder.path());
    let strategies = [DiskStrategy::None, DiskStrategy::Resource, DiskStrategy::Data];
    // The last also joins the job of the first.
    let loads = [10, 20, 10].into_iter().zip(strategies);
    let loads =
        Vec::from_iter(loads.map(|(side, strategy)| {
            screen.held(2).size(side, side).disk_strategy(strategy).submit()
        }));
    screen.settle();
    screen.release(2);
    assert!(loads.into_iter().all(|load| screen.finish(load).is_ok()));
    assert_eq!((screen.fetched(), on_disk(folder.path(), 2)), (vec![2], Some(2)));
    let later = run_in(folder.path());
    assert!(later.finish(later.held(2).size(20, 20).disk_strategy(DiskStrategy::Resource)).is_ok());
}

#[test]
fn a_local_download_under_a_cache_key_seeds_the_cache_and_replaces_what_was_there() {
    let folder = tempfile::tempdir().unwrap();
    let (cache, file) = (folder.path().join("cache"), folder.path().join("upload.png"));
    std::fs::write(&file, png(7, 40, 30)).unwrap();
    let screen = run_in(&cache);
    let _old = screen.finish(screen.scripted(1, version(1, 3600)).cache_key("k")).unwrap();
    for (upload, picture) in [(Source::file(&file), 7), (Source::bytes(png(8, 40, 30)), 8)] {
        screen.finish(screen.manager().load(upload).cache_key("k").download()).unwrap();
        for run in [&screen, &run_in(&cache)] {
            assert_eq!(number(&run.finish(run.held(1).cache_key("k")).unwrap()), picture);
        }
    }
    assert_eq!(screen.fetched(), [1]);
}

#[test]
fn a_seed_overtakes_a_running_download_and_one_that_fails_leaves_it_alone() {
    let folder = tempfile::tempdir().unwrap();
    let screen = run_in(folder.path());
    let waiting = screen.held(1).cache_key("k").submit();
    screen.settle();
    let seed =
        |source: Source| screen.finish(screen.manager().load(source).cache_key("k").download());
    assert_eq!(
        seed(folder.path().join("missing.png").into()).unwrap_err().kind(),
        ErrorKind::NotFound
    );
    assert_eq!(screen.fetcher.running(), [url(1)]);
    seed(png(7, 40, 30).into()).unwrap();
    assert_eq!(number(&screen.finish(waiting).unwrap()), 7);
}

#[test]
fn of_seeds_that_overlap_the_last_one_stands() {
    for (steps, other_name) in (0..12).flat_map(|steps| [(steps, "a.png"), (steps, "b.png")]) {
        let folder = tempfile::tempdir().unwrap();
        let screen = run_in(&folder.path().join("cache"));
        let seed = |name: &str, picture| {
            std::fs::write(folder.path().join(name), png(picture, picture.into(), 30)).unwrap();
            screen.manager().load(folder.path().join(name)).cache_key("k").download()
        };
        let first = seed("a.png", 7);
        // A file that changes in the middle of its read is another matter.
        while screen.alight.statistics().decodes == 0 {
            assert!(screen.executor.run_one(0));
        }
        (0..steps).for_each(|_| _ = screen.executor.run_one(0));
        let second = seed(other_name, 8);
        // Reads overtake decodes.
        assert!(
            (0..200).any(|_| !screen.executor.run_one(screen.executor.queued().saturating_sub(1)))
        );
        assert!([first, second].into_iter().all(|seed| screen.finish(seed).is_ok()));
        assert_eq!(
            number(&screen.finish(screen.held(1).cache_key("k")).unwrap()),
            8,
            "{steps} {other_name}"
        );
    }
}

#[test]
fn a_download_that_follows_a_clear_is_stored_after_it() {
    for steps in 0..10 {
        let folder = tempfile::tempdir().unwrap();
        let screen = run_in(folder.path());
        let _earlier = screen.served(2).download();
        (0..steps).for_each(|_| _ = screen.executor.run_one(0));
        drop(screen.alight.clear_disk_cache());
        screen.finish(screen.served(2).download()).unwrap();
        assert_eq!(on_disk(folder.path(), 2), Some(2), "after {steps} steps");
    }
}
