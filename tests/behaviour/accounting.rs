//! Every byte is counted, against a budget.

use std::sync::Arc;
use std::time::Duration;

use alight::testing::Reply;
use alight::{
    Alight, Body, DiskStrategy, Error, FetchRequest, Fetched, Fetcher, Origin, Priority, Source,
    async_trait,
};

use crate::support::pictures::{gif, number, png};
use crate::support::screen::{Screen, url};

/// A picture with zeros after its end.
fn padded(picture: u8, length: usize) -> Vec<u8> {
    let mut file = png(picture, 4, 4);
    file.resize(length, 0);
    file
}

/// Runs all work, and returns the most that bodies took meanwhile.
fn peak_body_bytes(screen: &Screen) -> usize {
    let mut peak = 0;
    while screen.executor.run_one(0) {
        peak = peak.max(screen.alight.statistics().body_bytes);
    }
    peak
}

#[test]
fn bodies_share_a_budget_and_all_load_in_the_end_from_the_network_or_the_disk() {
    let folder = tempfile::tempdir().unwrap();
    for tier in [Origin::Remote, Origin::DataCache] {
        let screen = Screen::with(
            Alight::builder()
                .disk_cache_dir(folder.path())
                .body_memory_bytes(256_000)
                .max_disk_reads(6)
                .decode_threads(6),
        );
        let loads = Vec::from_iter(
            (0..12).map(|n| screen.scripted(n, Reply::bytes(padded(n, 100_000))).submit()),
        );
        assert_eq!(peak_body_bytes(&screen) / 1000, 200);
        assert!(loads.into_iter().all(|load| screen.finish(load).unwrap().origin() == tier));
        assert_eq!(screen.alight.statistics().body_bytes, 0);
    }
}

#[test]
fn local_files_share_the_budget_too() {
    let folder = tempfile::tempdir().unwrap();
    let screen = Screen::with(
        Alight::builder().body_memory_bytes(256_000).max_disk_reads(6).decode_threads(6),
    );
    let loads = [1, 2, 3, 4, 5, 6].map(|picture| {
        let path = folder.path().join(picture.to_string());
        std::fs::write(&path, padded(picture, 100_000)).unwrap();
        screen.alight.application().load(path).submit()
    });
    assert_eq!(peak_body_bytes(&screen) / 1000, 200);
    assert_eq!(loads.map(|load| number(&screen.finish(load).unwrap())), [1, 2, 3, 4, 5, 6]);
}

#[test]
fn a_body_larger_than_the_whole_budget_loads_alone() {
    let screen = Screen::with(Alight::builder().body_memory_bytes(1000));
    let loads = [1, 2, 3].map(|n| screen.scripted(n, Reply::bytes(padded(n, 5000))).submit());
    assert_eq!(peak_body_bytes(&screen), 5000);
    assert_eq!(loads.map(|load| number(&screen.finish(load).unwrap())), [1, 2, 3]);
}

/// Sends `pieces://N` in pieces of no declared length, and `stalled://N` only as far as its length.
struct Piecemeal;

#[async_trait]
impl Fetcher for Piecemeal {
    fn handles(&self, source: &Source) -> bool {
        source.has_scheme("pieces") || source.has_scheme("stalled")
    }

    async fn fetch(&self, request: &FetchRequest, body: &mut Body) -> Result<Fetched, Error> {
        if request.source().has_scheme("stalled") {
            let mut info = alight::BodyInfo::default();
            info.length = Some(200_000);
            body.begin(info)?;
            std::future::pending::<()>().await;
        }
        for piece in padded(1, 100_000).chunks(10_000) {
            body.append(piece)?;
            // Lets the other downloads take a turn.
            request.unblock(|| Ok(())).await?;
        }
        Ok(Fetched::Complete)
    }
}

fn with_piecemeal_fetcher() -> Screen {
    let builder = Alight::builder().body_memory_bytes(256_000);
    Screen::with(builder.register(|registry| _ = registry.prepend_fetcher(Arc::new(Piecemeal))))
}

#[test]
fn bodies_of_unknown_length_that_outgrow_the_budget_together_do_not_wait_for_each_other() {
    let screen = with_piecemeal_fetcher();
    let loads =
        Vec::from_iter((0..12).map(|n| screen.manager().load(format!("pieces://{n}")).submit()));
    assert!(peak_body_bytes(&screen) <= 320_000);
    assert!(loads.into_iter().all(|load| screen.finish(load).is_ok()));
}

#[test]
fn a_stalled_large_body_holds_up_neither_a_small_one_nor_a_more_urgent_one() {
    for (stalled, length) in [(Priority::Normal, 5_000), (Priority::Low, 100_000)] {
        let screen = with_piecemeal_fetcher();
        let _stalled = [1, 2]
            .map(|n| screen.manager().load(format!("stalled://{n}")).priority(stalled).submit());
        assert_eq!(peak_body_bytes(&screen), 200_000);
        assert!(screen.finish(screen.scripted(1, Reply::bytes(padded(1, length)))).is_ok());
    }
}

#[test]
fn a_small_animation_does_not_pin_a_large_pooled_buffer() {
    let folder = tempfile::tempdir().unwrap();
    let (screen, path) = (Screen::new(), folder.path().join("small.gif"));
    let small = gif(&[1, 2], Duration::from_millis(50), None);
    std::fs::write(&path, &small).unwrap();
    drop(screen.scripted(2, Reply::bytes(small.clone())));
    for source in [Source::file(&path), url(2).into()] {
        screen
            .finish(screen.scripted(1, Reply::bytes(padded(1, 1 << 20))).skip_memory_cache(true))
            .unwrap();
        let animation = screen.finish(screen.manager().load(source)).unwrap();
        assert_eq!(
            (screen.alight.statistics().byte_pool_bytes, animation.memory_bytes()),
            (1 << 20, 8 * 8 * 4 + small.len())
        );
    }
}

#[test]
fn an_animation_counts_the_capacity_of_its_bytes() {
    let screen = Screen::new();
    let mut file = gif(&[1, 2], Duration::from_millis(50), None);
    file.reserve_exact(100_000);
    assert!(screen.finish(screen.manager().load(file)).unwrap().memory_bytes() > 100_000);
}

#[test]
fn a_disk_that_never_writes_holds_up_no_load_and_its_queue_stays_bounded() {
    let folder = tempfile::tempdir().unwrap();
    let screen = Screen::with(Alight::builder().disk_cache_dir(folder.path()));
    // The first write stays at the head of the executor's queue, and so never runs.
    let _never = screen.alight.flush();
    let request = screen.served(1).size(4, 4).disk_strategy(DiskStrategy::All);
    for number in 0..2100 {
        let load = request.clone().signature(number.to_string()).submit();
        while screen.executor.run_one(1) {}
        load.wait_timeout(Duration::ZERO).unwrap();
    }
    let stats = screen.alight.statistics();
    assert!((4000..4100).contains(&stats.disk_writes) && stats.disk_write_bytes > 0, "{stats:?}");

    screen.served(2).preload();
    while screen.executor.run_one(1) {}
    assert!(!screen.fetched().contains(&2));
}

#[test]
fn a_large_local_picture_at_its_own_size_is_not_stored() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("large.png");
    std::fs::write(&file, png(1, 600, 500)).unwrap();
    for (side, second) in [(600, Origin::Local), (300, Origin::ResourceCache)] {
        let origins = [(); 2].map(|()| {
            let screen =
                Screen::with(Alight::builder().disk_cache_dir(folder.path().join("cache")));
            screen.finish(screen.manager().load(&file).size(side, side)).unwrap().origin()
        });
        assert_eq!(origins, [Origin::Local, second]);
    }
}

#[test]
fn large_preloads_ask_again_only_once_each() {
    let screen = Screen::with(Alight::builder().body_memory_bytes(256_000));
    (0..12).for_each(|n| _ = screen.scripted(n, Reply::bytes(padded(n, 50_000))).preload());
    assert!((0..1000).any(|_| !screen.executor.run_one(0)));
    assert!(screen.alight.statistics().hits.remote == 12 && screen.fetched().len() < 24);
}

#[test]
fn background_bodies_past_the_budget_leave_room_for_a_screen_of_small_pictures() {
    let screen = with_piecemeal_fetcher();
    screen.manager().load("stalled://1").preload();
    screen.settle();
    let _low = screen.manager().load("stalled://2").priority(Priority::Low).submit();
    assert_eq!(peak_body_bytes(&screen), 400_000);
    let loads =
        Vec::from_iter((0..6).map(|n| screen.scripted(n, Reply::bytes(padded(n, 5_000))).submit()));
    assert!(
        loads.into_iter().all(|load| screen.finish(load).is_ok()) && screen.fetched().len() == 6
    );
}
