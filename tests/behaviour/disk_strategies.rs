use std::path::Path;
use std::time::Duration;

use alight::testing::Reply;
use alight::{Alight, DiskStrategy, Origin, Request, Source};
use tempfile::TempDir;

use crate::support::pictures::{gif, number, png};
use crate::support::screen::{Screen, url};

/// A new loader on `folder`, as in another run of the application.
pub(super) fn run_in(folder: &Path) -> Screen {
    let screen = Screen::with(Alight::builder().disk_cache_dir(folder));
    screen.release(1);
    screen
}

fn origin(
    folder: &TempDir,
    source: &Source,
    change: impl FnOnce(Request) -> Request,
) -> Option<Origin> {
    let screen = run_in(folder.path());
    screen.finish(change(screen.manager().load(source))).ok().map(|image| image.origin())
}

/// Whether the original and the result are on disk.
fn stored(folder: &TempDir, source: &Source, side: u32) -> (bool, bool) {
    let has = |strategy| {
        origin(folder, source, |r| r.size(side, side).disk_strategy(strategy).only_from_cache(true))
            .is_some()
    };
    (has(DiskStrategy::Data), has(DiskStrategy::Resource))
}

#[test]
fn each_strategy_writes_what_it_says_for_remote_and_local_sources() {
    let files = tempfile::tempdir().unwrap();
    let file = files.path().join("1.png");
    std::fs::write(&file, png(1, 40, 30)).unwrap();
    for (strategy, remote, local) in [
        (DiskStrategy::None, (false, false), (false, false)),
        (DiskStrategy::Data, (true, false), (true, false)),
        (DiskStrategy::Resource, (false, true), (false, true)),
        (DiskStrategy::All, (true, true), (false, true)),
        (DiskStrategy::Automatic, (true, false), (false, true)),
    ] {
        for (source, expected) in [(Source::url(url(1)), remote), (Source::file(&file), local)] {
            let folder = tempfile::tempdir().unwrap();
            origin(&folder, &source, |r| r.size(30, 30).disk_strategy(strategy)).unwrap();
            assert_eq!(stored(&folder, &source, 30), expected, "{strategy:?} {source}");
        }
    }
}

#[test]
fn each_strategy_reads_what_it_says_and_a_result_comes_before_the_original() {
    let (folder, source) = (tempfile::tempdir().unwrap(), Source::url(url(1)));
    origin(&folder, &source, |r| r.disk_strategy(DiskStrategy::All));
    let strategies = [
        DiskStrategy::None,
        DiskStrategy::Data,
        DiskStrategy::Resource,
        DiskStrategy::All,
        DiskStrategy::Automatic,
    ];
    let origins =
        strategies.map(|strategy| origin(&folder, &source, |r| r.disk_strategy(strategy)).unwrap());
    assert_eq!(
        origins,
        [
            Origin::Remote,
            Origin::DataCache,
            Origin::ResourceCache,
            Origin::ResourceCache,
            Origin::ResourceCache
        ]
    );
}

#[test]
fn a_result_made_from_a_cached_original_is_stored_as_the_strategy_says() {
    let (folder, source) = (tempfile::tempdir().unwrap(), Source::url(url(1)));
    origin(&folder, &source, |r| r.disk_strategy(DiskStrategy::Data));
    // 20x15 has a quarter of the source's pixels, and 21x16 more than that.
    for (strategy, side, is_stored) in [
        (DiskStrategy::Data, 10, false),
        (DiskStrategy::All, 30, true),
        (DiskStrategy::Automatic, 21, false),
        (DiskStrategy::Automatic, 20, true),
    ] {
        assert_eq!(
            origin(&folder, &source, |r| r.size(side, side).disk_strategy(strategy)),
            Some(Origin::DataCache)
        );
        assert_eq!(stored(&folder, &source, side).1, is_stored, "{strategy:?} {side}");
    }
}

#[test]
fn an_animation_comes_back_from_disk_still_moving() {
    for (strategy, tier) in [
        (DiskStrategy::Automatic, Origin::DataCache),
        (DiskStrategy::Resource, Origin::ResourceCache),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let [_, again] =
            [Reply::bytes(gif(&[1, 2], Duration::ZERO, None)), Reply::offline()].map(|reply| {
                let screen = run_in(folder.path());
                screen.finish(screen.scripted(2, reply).size(2, 2).disk_strategy(strategy)).unwrap()
            });
        assert_eq!((again.origin(), again.animation().unwrap().frames().count()), (tier, 2));
    }
}

#[test]
fn a_download_fills_the_disk_cache_and_not_the_memory() {
    let folder = tempfile::tempdir().unwrap();
    let screen = run_in(folder.path());
    screen.finish(screen.served(1).download()).unwrap();
    assert_eq!(screen.alight.statistics().memory, alight::MemoryUsage::default());
    assert_eq!(stored(&folder, &Source::url(url(1)), 40), (true, false));
}

#[test]
fn a_download_that_could_not_be_kept_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    for (screen, strategy) in
        [(Screen::new(), DiskStrategy::Data), (run_in(folder.path()), DiskStrategy::Resource)]
    {
        let error = screen.finish(screen.served(1).disk_strategy(strategy).download()).unwrap_err();
        assert!(error.message().contains("disk cache") && screen.fetched().is_empty(), "{error}");
    }
}

#[test]
fn a_cached_original_that_no_longer_decodes_is_evicted_and_fetched_again_once() {
    /// Stands for a decoder that a later version of the application no longer has.
    struct Lenient;
    impl alight::Decoder for Lenient {
        fn handles(&self, _: &[u8]) -> bool {
            true
        }
        fn decode(&self, _: &alight::DecodeRequest) -> Result<alight::Decoded, alight::Error> {
            Ok(alight::Decoded::new((1, 1).into(), alight::Layout::Grey, vec![0]))
        }
    }
    let junk = || Reply::bytes(vec![7; 64]);
    for (reply, expected) in [(Reply::bytes(png(2, 4, 4)), Some(2)), (junk(), None)] {
        let folder = tempfile::tempdir().unwrap();
        let builder = Alight::builder().disk_cache_dir(folder.path());
        let earlier = Screen::with(
            builder.register(|registry| _ = registry.append_decoder(std::sync::Arc::new(Lenient))),
        );
        earlier.finish(earlier.scripted(2, junk())).unwrap();

        let screen = run_in(folder.path());
        assert_eq!(screen.finish(screen.scripted(2, reply)).ok().as_ref().map(number), expected);
        assert_eq!(screen.fetched(), [2]);
        assert_eq!(stored(&folder, &Source::url(url(2)), 4).0, expected.is_some());
    }
}
