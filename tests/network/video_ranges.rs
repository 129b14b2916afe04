//! A frame of a remote video, from the ranges that it needs.

use std::path::Path;
use std::process::Command;
use std::sync::Arc;
use std::time::Duration;

use alight::{Alight, ErrorKind, Limits, Origin, Request};
use alight_test_server::{PATIENCE, Server};

use crate::loopback::{App, apps};

/// Forty noisy seconds that get brighter, so that each frame differs from its neighbours.
fn video(folder: &Path, name: &str, options: &str) -> Arc<Vec<u8>> {
    let graph =
        "color=gray:96x64:r=25:d=40,noise=alls=90:allf=t,eq=brightness=t/80-0.25:eval=frame";
    let mut ffmpeg = Command::new("ffmpeg");
    ffmpeg.args(["-v", "error", "-filter_complex", graph, "-g", "25"]).args(options.split(' '));
    assert!(ffmpeg.arg(folder.join(name)).status().expect("this test needs ffmpeg").success());
    let file = std::fs::read(folder.join(name)).unwrap();
    assert!(file.len() > 4 << 20, "{name} has {} bytes", file.len());
    Arc::new(file)
}

fn serving(file: &Arc<Vec<u8>>) -> Server {
    let file = file.clone();
    Server::start(move |x| x.serve("\"1\"", &[], &file))
}

/// A loader that could not take the whole file.
fn frugal(app: &App, file: &[u8]) -> Alight {
    let mut limits = Limits::default();
    limits.body_bytes = file.len() as u64 / 2;
    app.builder().limits(limits).build().unwrap()
}

const H264: &str = "-c:v libx264 -preset veryfast -qp 4";

#[test]
fn a_remote_video_gives_the_same_frames_as_its_file_from_less_than_half_of_it() {
    let folder = tempfile::tempdir().unwrap();
    let kinds = [
        ("index-last.mp4", H264.into()),
        ("index-first.mp4", format!("{H264} -movflags +faststart")),
        ("cues-last.mkv", H264.into()),
    ];
    let times: [fn(Request) -> Request; 4] = [
        |request| request,
        |request| request.frame_time(Duration::from_millis(17_330)),
        |request| request.frame_fraction(0.8),
        |request| request.frame_time(Duration::from_secs(999)),
    ];
    for ((name, options), app) in kinds.into_iter().zip(apps().chain(apps()).chain(apps())) {
        let file = video(folder.path(), name, &options);
        let (server, alight) = (serving(&file), frugal(&app, &file));
        for (index, at_time) in times.into_iter().enumerate() {
            let remote = at_time(alight.application().load(server.url("/"))).wait_timeout(PATIENCE);
            let local =
                at_time(alight.application().load(folder.path().join(name))).wait().unwrap();
            assert!(remote.unwrap().pixels() == local.pixels(), "{name}, time {index}");
        }
        alight.flush().wait().unwrap();
        drop(server.take_requests());
        let again = frugal(&app, &file);
        assert_eq!(
            again.application().load(server.url("/")).wait().unwrap().origin(),
            Origin::ResourceCache
        );
        let whole = again.application().load(server.url("/")).bytes().wait_timeout(PATIENCE);
        assert_eq!(whole.unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn a_video_is_fetched_whole_if_it_has_no_index_or_its_server_ignores_ranges() {
    let (folder, app) = (tempfile::tempdir().unwrap(), apps().next().unwrap());
    let fragmented = video(
        folder.path(),
        "fragmented.mp4",
        &format!("{H264} -movflags frag_keyframe+empty_moov"),
    );
    let plain = video(folder.path(), "plain.mp4", H264);
    let lying = Server::start(move |x| {
        x.reply(200, &[("ETag", "\"1\""), ("Accept-Ranges", "bytes")], &plain)
    });
    for server in [serving(&fragmented), lying] {
        let alight = app.start();
        let request = alight.application().load(server.url("/"));
        assert_eq!(request.clone().frame_fraction(0.5).wait_timeout(PATIENCE).unwrap().width(), 96);
        assert!(request.only_from_cache(true).bytes().wait().unwrap().len() > 4 << 20);
    }
}
