use alight::testing::Reply;
use alight::{ErrorKind, Image, Origin, PixelFormat, Source};
use image::{Rgba, RgbaImage};

use crate::support::pictures::{encode_png, number, png, solid};
use crate::support::screen::Screen;

#[test]
fn pixels_are_straight_rgba_unless_the_request_asks_otherwise() {
    let screen = Screen::new();
    let half_clear = encode_png(&RgbaImage::from_pixel(1, 1, Rgba([255, 0, 0, 128])));
    let load = || screen.manager().load(half_clear.clone());
    let pixels =
        |request| screen.finish(request).map(|image: Image| image.pixels().to_vec()).unwrap();
    assert_eq!(pixels(load()), [255, 0, 0, 128]);
    assert_eq!(pixels(load().pixel_format(PixelFormat::PremultipliedRgba8)), [128, 0, 0, 128]);
    assert_eq!(pixels(load().pixel_format(PixelFormat::Rgb565)), (16u16 << 11).to_le_bytes());
}

#[test]
fn bytes_and_images_are_not_cached_unless_asked() {
    let screen = Screen::new();
    for source in [Source::from(png(1, 4, 4)), Source::from(solid(1))] {
        let twice = |change: fn(alight::Request) -> alight::Request| {
            [(); 2]
                .map(|()| screen.finish(change(screen.manager().load(&source))).unwrap().origin())
        };
        assert_eq!(twice(|r| r), [Origin::Local; 2]);
        assert_eq!(twice(|r| r.skip_memory_cache(false)), [Origin::Local, Origin::Memory]);
    }
    let others = [2, 3].map(|n| {
        screen.finish(screen.manager().load(png(n, 4, 4)).skip_memory_cache(false)).unwrap()
    });
    assert_eq!(others.each_ref().map(number), [2, 3]);
}

#[test]
fn the_bytes_result_is_the_original_and_only_if_it_is_a_picture() {
    let screen = Screen::new();
    assert_eq!(*screen.finish(screen.served(1).size(5, 5).bytes()).unwrap(), png(1, 40, 30));
    let page = screen.scripted(2, Reply::bytes(b"<html></html>".to_vec())).bytes();
    assert_eq!(screen.finish(page).unwrap_err().kind(), ErrorKind::NotAPicture);
}

#[test]
fn an_error_names_the_source_and_the_cause_but_no_secret_and_other_loads_go_on() {
    let screen = Screen::new();
    let folder = tempfile::tempdir().unwrap();
    let (missing, text) = (folder.path().join("missing.png"), folder.path().join("notes.png"));
    std::fs::write(&text, [7; 64]).unwrap();
    let good = screen.served(1).submit();
    let error = |source: Source| screen.finish(screen.manager().load(source)).unwrap_err();
    let refused = error("https://me:pass@example.org/a.png?token=1".into());
    assert_eq!(refused.to_string(), "https://example.org/a.png: the server answered 404");
    for (path, kind) in [(missing, ErrorKind::NotFound), (text, ErrorKind::NotAPicture)] {
        let error = error(Source::file(&path));
        assert!(
            error.kind() == kind && error.to_string().starts_with(path.to_str().unwrap()),
            "{error:?}"
        );
    }
    assert!(screen.finish(good).is_ok());
}

#[test]
fn statistics_count_hits_failures_and_bytes() {
    let screen = Screen::new();
    let image = screen.finish(screen.served(1)).unwrap();
    screen.finish(screen.served(1)).unwrap();
    screen.finish(screen.manager().load(png(1, 4, 4))).unwrap();
    screen.finish(screen.scripted(2, Reply::status(404))).unwrap_err();
    let _running = screen.bind(screen.held(3));
    let stats = screen.alight.statistics();
    assert_eq!(
        (stats.hits.remote, stats.hits.memory, stats.hits.local, stats.failures),
        (1, 1, 1, 1)
    );
    assert_eq!((stats.fetches, stats.bytes_fetched), (3, png(1, 40, 30).len() as u64));
    assert_eq!((stats.requests, stats.jobs, stats.downloads), (1, 1, 1));
    assert_eq!(stats.memory.in_use_bytes, image.memory_bytes());
}

#[test]
fn a_decoded_picture_has_no_bytes_and_says_so() {
    let screen = Screen::new();
    let error = screen.finish(screen.manager().load(solid(1)).bytes()).unwrap_err();
    assert!(
        error.kind() == ErrorKind::InvalidInput && error.message().contains("decoded"),
        "{error}"
    );
}
