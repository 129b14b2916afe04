//! A page in headless Chromium, whose pictures a loopback server passes to the handler.

use std::process::{Command, Stdio};
use std::time::Duration;

use alight::Alight;
use alight::webview::Handler;
use alight_test_server::{Server, eventually};
use image::codecs::gif::Repeat;

use super::{get, query};
use crate::loopback::png;
use crate::support::pictures::gif;

/// Reports each picture's size and red, or that it is broken.
const SCRIPT: &str = "<script>onload = () => fetch('/report?' + [...document.images].map(image => {
  if (!image.naturalWidth) return 'broken';
  const canvas = new OffscreenCanvas(1, 1).getContext('2d');
  canvas.drawImage(image, 0, 0);
  return `${image.naturalWidth}x${image.naturalHeight}:${canvas.getImageData(0, 0, 1, 1).data[0]}`;
}))</script>";

#[test]
#[ignore = "needs Chromium"]
fn chromium_shows_what_is_allowed_and_nothing_else() {
    let (allowed, other) = (Server::start(|x| x.ok(&png(7))), Server::start(|x| x.ok(&png(8))));
    let (album, profile) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let animation = album.path().join("wave & smile.gif");
    std::fs::write(&animation, gif(&[9, 9], Duration::from_millis(40), Some(Repeat::Infinite)))
        .unwrap();
    let alight = Alight::builder().build().unwrap();
    let handler = Handler::new(alight.application()).allow_origin(&allowed.url("")).unwrap();
    let handler = handler.allow_folder(album.path()).unwrap();

    let queries = [
        query(&allowed.url("/a.png?v=1&s=2"), "width=30&height=20&fit=cover"),
        query(animation.to_str().unwrap(), ""),
        query(&other.url("/b.png"), ""),
    ];
    let page =
        String::from_iter(queries.map(|query| format!("<img src='/picture?{query}'>"))) + SCRIPT;
    let view = Server::start(move |x| match x.path.strip_prefix("/picture?") {
        Some(query) => {
            let response = get(&handler, query);
            let headers = response.headers().iter();
            let headers = Vec::from_iter(
                headers.map(|(name, value)| (name.as_str(), value.to_str().unwrap())),
            );
            x.reply(response.status().as_u16(), &headers, response.body());
        }
        None => x.reply(200, &[("Content-Type", "text/html")], page.as_bytes()),
    });

    let mut chromium = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
    ]);
    chromium.args([
        "--disable-background-networking",
        "--disable-component-update",
        "--no-proxy-server",
    ]);
    chromium.arg("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    // It refuses to run as root in its sandbox.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&profile.path().metadata().unwrap()) == 0 {
        chromium.arg("--no-sandbox");
    }
    chromium.arg(format!("--user-data-dir={}", profile.path().display()));
    chromium.args(["--virtual-time-budget=10000", "--dump-dom", &view.url("/")]);
    assert!(chromium.stdout(Stdio::null()).stderr(Stdio::null()).status().unwrap().success());

    let report = || view.requests().into_iter().find(|request| request.path.starts_with("/report"));
    eventually(|| report().is_some());
    assert_eq!(report().unwrap().path, "/report?30x20:7,8x8:9,broken");
    assert_eq!((allowed.requests()[0].path.as_str(), other.connections()), ("/a.png?v=1&s=2", 0));
}
