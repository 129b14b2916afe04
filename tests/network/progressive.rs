use std::sync::LazyLock;

use alight::{ErrorKind, Origin, Slot, SlotStatus};
use alight_test_server::{Gate, PATIENCE, Server, eventually};

use crate::loopback::{apps, small};

/// Far more than its first scan, which is all that a thumbnail needs.
const START: usize = 60_000;

static FILE: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let mut random = fastrand::Rng::with_seed(1);
    progressive(640, |_| random.u8(..))
});

fn progressive(side: u16, level: impl FnMut(usize) -> u8) -> Vec<u8> {
    let (mut file, levels): (_, Vec<u8>) =
        (Vec::new(), (0..usize::from(side).pow(2)).map(level).collect());
    let mut encoder = jpeg_encoder::Encoder::new(&mut file, 98);
    encoder.set_progressive(true);
    encoder.encode(&levels, side, side, jpeg_encoder::ColorType::Luma).unwrap();
    assert!(file.len() > START + (256 << 10));
    file
}

/// Sends the start of the file, and the rest once `gate` is open or a range is asked for.
fn holding_back(gate: &Gate) -> Server {
    let gate = gate.clone();
    Server::start(move |x| {
        let (start, rest) = x.serve_head("\"1\"", &[], &FILE).split_at(START);
        let _ = x.send(start) && (x.range_start().is_some() || x.hold(&gate)) && x.send(rest);
    })
}

#[test]
fn a_thumbnail_stops_its_download_and_a_later_run_fetches_only_the_rest() {
    for app in apps() {
        let server = holding_back(&Gate::new());
        let url = server.url("/");
        let thumbnail = app.once(&url, small).unwrap();
        server.wait_for_hang_ups(1);
        assert_eq!(app.once(&url, |r| r.size(30, 30)).unwrap().origin(), Origin::DataCache);

        let whole = app.once(&url, |r| r).unwrap();
        let requests = server.requests();
        assert!(
            requests.len() == 2 && requests[1].range_start().is_some_and(|start| start <= START)
        );
        let from_bytes = app.start();
        let direct = || from_bytes.application().load(FILE.clone());
        assert!(whole.pixels() == direct().wait().unwrap().pixels());
        assert!(thumbnail.pixels() == small(direct()).wait().unwrap().pixels());
        assert_eq!(app.once(&url, small).unwrap().origin(), Origin::ResourceCache);
    }
}

#[test]
fn a_start_that_was_too_short_says_nothing_about_a_new_version() {
    // All its blocks are alike, so its first scan is shorter than that of the smaller `FILE`.
    let larger = progressive(800, |at| ((at % 8 * 8 + at / 800 % 8).pow(3) * 37 % 251) as u8);
    let mut scans = larger.windows(2).enumerate().filter(|(_, pair)| pair == &[0xFF, 0xDA]);
    let first_scan_end = scans.nth(1).unwrap().0 + 20;
    for app in apps() {
        let (larger, never) = (larger.clone(), Gate::new());
        let server = Server::start(move |x| {
            let (tag, file, length) = match x.index {
                0 => ("\"1\"", &*FILE, START),
                _ => ("\"2\"", &larger, first_scan_end),
            };
            let start = &x.serve_head(tag, &[], file)[..length];
            let _ = x.send(start) && x.hold(&never);
        });
        app.once(&server.url("/"), small).unwrap();
        let picture = app.once(&server.url("/"), |request| request.size(60, 60));
        assert_eq!((picture.unwrap().origin(), server.requests().len()), (Origin::Remote, 2));
    }
}

#[test]
fn the_start_of_a_file_is_never_served_as_the_original() {
    for app in apps() {
        let server = holding_back(&Gate::new());
        app.once(&server.url("/"), small).unwrap();
        let alight = app.start();
        let original = || alight.application().load(server.url("/"));
        assert!(original().only_from_cache(true).bytes().wait_timeout(PATIENCE).is_err());
        assert!(*original().bytes().wait_timeout(PATIENCE).unwrap() == **FILE);
    }
}

#[test]
fn only_a_target_that_asks_gets_previews_while_the_download_runs() {
    for app in apps() {
        let (gate, [asking, other]) = (Gate::new(), [Slot::new(), Slot::new()]);
        let (server, alight) = (holding_back(&gate), app.start());
        let request = alight.application().load(server.url("/"));
        request.clone().previews(true).into_target(&asking);
        request.into_target(&other);
        eventually(|| asking.image().is_some());
        let preview = asking.image().unwrap();
        assert!(matches!(asking.status(), SlotStatus::Loading) && other.image().is_none());
        gate.open();
        eventually(|| matches!(asking.status(), SlotStatus::Ready));
        let picture = asking.image().unwrap();
        assert!(picture.size() == preview.size() && picture.pixels() != preview.pixels());
    }
}

#[test]
fn a_cut_behind_a_new_end_marker_shows_its_thumbnail_but_is_neither_stored_nor_handed_out() {
    let cut = [&FILE[..FILE.len() - 20_000], &[0xFF, 0xD9]].concat();
    for app in apps() {
        let (cut, length) = (cut.clone(), cut.len());
        let server = Server::start(move |x| x.ok(if x.path == "/cut" { &cut } else { &FILE }));
        let whole = app.once(&server.url("/whole"), small).unwrap();
        assert_eq!(app.once(&server.url("/whole"), small).unwrap().origin(), Origin::ResourceCache);

        let alight = app.start();
        let request = || alight.application().load(server.url("/cut"));
        assert!(small(request()).wait().unwrap().pixels() == whole.pixels());
        // The first waits for the verifying, and the second for the removals that follow from it.
        (0..2).for_each(|_| alight.flush().wait().unwrap());
        assert!(
            app.files().iter().all(|file| file.metadata().unwrap().len() != length as u64 + 32)
        );
        assert_eq!(app.once(&server.url("/cut"), small).unwrap().origin(), Origin::Remote);
        assert_eq!(request().bytes().wait().unwrap_err().kind(), ErrorKind::Truncated);
    }
}
