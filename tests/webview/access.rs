use std::fs;

use alight::webview::Handler;
use alight::{Alight, ErrorKind};
use alight_test_server::Server;

use super::status;
use crate::loopback::{apps, load, png};

#[test]
fn nothing_is_reached_by_default_and_only_a_whole_origin_can_be_allowed() {
    let (server, folder) = (Server::start(|x| x.ok(&png(1))), tempfile::tempdir().unwrap());
    let file = folder.path().join("a.png");
    fs::write(&file, png(1)).unwrap();
    let alight = Alight::builder().build().unwrap();
    let handler = Handler::new(alight.application());
    for source in [&server.url("/"), file.to_str().unwrap(), "data:image/png;base64,AAAA", ""] {
        assert_eq!(status(&handler, source), 403, "{source}");
    }
    assert_eq!(server.connections(), 0);
    for origin in [
        "example.org",
        "https://example.org/a",
        "https://*.example.org",
        "https://me@example.org",
        "file:///",
    ] {
        assert_eq!(
            handler.clone().allow_origin(origin).unwrap_err().kind(),
            ErrorKind::InvalidInput
        );
    }
    assert_eq!(handler.allow_folder(file).unwrap_err().kind(), ErrorKind::NotFound);
}

#[test]
fn neither_a_look_alike_url_nor_a_redirect_nor_the_cache_leads_to_another_origin() {
    for app in apps() {
        let other = Server::start(|x| x.ok(&png(2)));
        let target = other.url("/secret");
        let allowed = Server::start(move |x| match &*x.path {
            "/away" => x.reply(301, &[("Location", &target)], b""),
            "/within" => x.reply(302, &[("Location", "/a")], b""),
            _ => x.ok(&png(1)),
        });
        let alight = app.start();
        let handler = Handler::new(alight.application()).allow_origin(&allowed.url("")).unwrap();
        assert_eq!(status(&handler, &allowed.url("/within")), 200);
        let (good, bad) = (allowed.address(), other.address());
        for source in [
            format!("http://{good}@{bad}/"),
            format!("http://{bad}\\@{good}/"),
            format!("http://{bad}#{good}"),
            format!("https://{good}/"),
        ] {
            assert_eq!(status(&handler, &source), 403, "{source}");
        }
        assert_eq!((status(&handler, &allowed.url("/away")), other.connections()), (502, 0));

        // The application itself may follow it, and a handler that allows both may too.
        load(&alight, &allowed.url("/away")).unwrap();
        let wider = handler.clone().allow_origin(&other.url("")).unwrap();
        assert_eq!(status(&wider, &allowed.url("/away")), 200);
        assert_eq!(status(&handler, &allowed.url("/away")), 502);
    }
}

#[test]
fn no_path_leads_out_of_the_folder_or_tells_what_is_there() {
    let root = tempfile::tempdir().unwrap();
    let path = |name: &str| root.path().join(name).to_str().unwrap().to_owned();
    for folder in ["album", "album/2024", "album-private"] {
        fs::create_dir(path(folder)).unwrap();
        fs::write(path(&format!("{folder}/a b.png")), png(1)).unwrap();
    }
    let alight = Alight::builder().build().unwrap();
    let handler = Handler::new(alight.application()).allow_folder(path("album")).unwrap();
    let as_url = |name: &str| format!("file://{}/{name}", path("album"));
    let mut cases = vec![
        (path("album/2024/a b.png"), 200),
        (as_url("a%20b.png"), 200),
        (path("album/missing/a.png"), 404),
        (path("album-private/a b.png"), 403),
        (path("album-private/missing.png"), 403),
        (path("album/../album-private/a b.png"), 403),
        (as_url("%2e%2e/album-private/a%20b.png"), 403),
        ("a b.png".into(), 403),
    ];
    if cfg!(unix) {
        #[cfg(unix)]
        for (target, link) in [
            ("album-private", "album/out"),
            ("album-private/a b.png", "album/out.png"),
            ("album/2024", "album/in"),
        ] {
            std::os::unix::fs::symlink(path(target), path(link)).unwrap();
        }
        let links =
            [("out/a b.png", 403), ("out/missing.png", 403), ("out.png", 403), ("in/a b.png", 200)];
        cases.extend(links.map(|(name, status)| (path(&format!("album/{name}")), status)));
    }
    for (source, expected) in cases {
        assert_eq!(status(&handler, &source), expected, "{source}");
    }
}
