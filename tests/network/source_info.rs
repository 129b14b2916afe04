//! The source's own size and format: with every image, and alone.

use alight::{Origin, Size, SourceInfo};
use alight_test_server::{Gate, PATIENCE, Server};

use crate::loopback::{apps, load, number, png, small};

fn facts(info: &SourceInfo) -> (Size, Option<&str>) {
    (info.size, info.media_type.as_deref())
}

const FACTS: (Size, Option<&str>) = (Size::new(80, 80), Some("image/png"));

#[test]
fn every_tier_tells_the_size_and_format_of_the_source() {
    let (app, server) = (apps().next().unwrap(), Server::start(|x| x.ok(&png(1))));
    let url = server.url("/");
    let from_disk = [20, 20, 30].map(|side| app.once(&url, |request| request.size(side, side)));
    let alight = app.start();
    let [_, from_memory] = [(); 2].map(|()| small(alight.application().load(&url)).wait());
    let images = Vec::from_iter(from_disk.into_iter().chain([from_memory]).map(Result::unwrap));
    let tiers = Vec::from_iter(images.iter().map(|image| image.origin()));
    assert_eq!(tiers, [Origin::Remote, Origin::ResourceCache, Origin::DataCache, Origin::Memory]);
    assert!(images.iter().all(|image| facts(image.source_info().unwrap()) == FACTS));

    let alone = alight.application().load(&url).source_info().wait().unwrap();
    assert_eq!((facts(&alone), server.requests().len()), (FACTS, 1));
}

#[test]
fn they_are_read_from_the_start_of_a_download_and_a_later_load_fetches_only_the_rest() {
    for app in apps() {
        let (file, never) = (png(1), Gate::new());
        let server = Server::start(move |x| {
            let (start, rest) = x.serve_head("\"1\"", &[], &file).split_at(1000);
            let _ = x.send(start) && (x.range_start().is_some() || x.hold(&never)) && x.send(rest);
        });
        let alight = app.start();
        let info = alight.application().load(server.url("/")).source_info().wait_timeout(PATIENCE);
        assert_eq!(facts(&info.unwrap()), FACTS);
        server.wait_for_hang_ups(1);
        assert_eq!(number(load(&alight, &server.url("/"))), 1);
        assert!(server.requests()[1].range_start().is_some());
    }
}

#[test]
fn they_are_read_from_a_file_that_is_too_large_to_load() {
    let app = apps().next().unwrap();
    let path = app.dir.path().join("large.png");
    std::fs::write(&path, png(1)).unwrap();
    let mut limits = alight::Limits::default();
    limits.body_bytes = 5000;
    let alight = app.builder().limits(limits).build().unwrap();
    assert_eq!(facts(&alight.application().load(&path).source_info().wait().unwrap()), FACTS);
}
