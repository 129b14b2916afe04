use std::convert::identity;
use std::fs;

use alight::Origin;
use alight_test_server::{PATIENCE, Server};

use crate::loopback::{apps, load, number, png, small};

pub(super) fn gallery() -> Server {
    Server::start(|x| x.ok(&png(x.path[1..].parse().unwrap())))
}

#[test]
fn each_tier_answers_in_turn_with_the_same_pixels() {
    for app in apps() {
        let server = gallery();
        let images =
            [small, small, identity].map(|options| app.once(&server.url("/1"), options).unwrap());
        let origins = [Origin::Remote, Origin::ResourceCache, Origin::DataCache];
        assert_eq!(
            (images.each_ref().map(|image| image.origin()), server.requests().len()),
            (origins, 1)
        );
        assert_eq!(images[0].pixels(), images[1].pixels());
    }
}

#[test]
fn the_budget_holds_and_recent_use_decides_across_runs() {
    const BUDGET: u64 = 300_000;
    for app in apps() {
        let server = gallery();
        for n in 1..25 {
            let alight = app.builder().disk_cache_bytes(BUDGET).build().unwrap();
            assert_eq!(
                [n, 0].map(|n| number(load(&alight, &server.url(&format!("/{n}"))))),
                [n, 0]
            );
            alight.flush().wait().unwrap();
            assert!(alight.statistics().disk_bytes.unwrap() <= BUDGET);
        }
        assert!(
            app.files().iter().map(|file| file.metadata().unwrap().len()).sum::<u64>() <= BUDGET
        );
        assert_eq!(server.requests().len(), 25);
        assert_eq!(app.once(&server.url("/1"), identity).unwrap().origin(), Origin::Remote);
    }
}

#[test]
fn clearing_takes_what_is_still_queued_and_leaves_foreign_files() {
    for app in apps() {
        let (alight, server, notes) = (app.start(), gallery(), app.dir.path().join("notes.txt"));
        fs::write(&notes, "not ours").unwrap();
        small(alight.application().load(server.url("/1"))).wait().unwrap();
        alight.clear_disk_cache().wait().unwrap();
        assert!(
            notes.exists() && app.files().iter().all(|file| file.metadata().unwrap().len() < 30)
        );
        assert_eq!(app.once(&server.url("/1"), small).unwrap().origin(), Origin::Remote);
    }
}

#[test]
fn loaders_share_one_folder() {
    for app in apps() {
        let (server, loaders) = (gallery(), [(); 3].map(|()| app.start()));
        let urls: Vec<_> = (0..12).map(|n| server.url(&format!("/{n}"))).collect();
        let loads = loaders
            .iter()
            .flat_map(|alight| urls.iter().map(|url| alight.application().load(url).submit()));
        let numbers = loads
            .collect::<Vec<_>>()
            .into_iter()
            .map(|pending| number(pending.wait_timeout(PATIENCE)));
        assert!(numbers.eq((0..12).cycle().take(36)));
        loaders.iter().for_each(|alight| alight.flush().wait().unwrap());
        drop(server);
        assert!(urls.iter().map(|url| number(app.once(url, identity))).eq(0..12));
    }
}

#[test]
fn a_file_overwritten_at_once_with_as_many_bytes_shows_its_new_picture() {
    let app = apps().next().unwrap();
    let (alight, path) = (app.start(), app.dir.path().join("avatar"));
    for n in 0..10 {
        let mut bytes = png(n);
        bytes.resize(30_000, 0);
        fs::write(&path, bytes).unwrap();
        assert_eq!(number(small(alight.application().load(&path)).wait()), n);
    }
}
