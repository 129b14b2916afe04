use std::process::Command;
use std::time::Duration;

use alight::{Alight, ErrorKind, Limits};

use crate::support::screen::Screen;

#[test]
fn a_local_video_is_opened_in_place_whatever_its_length_and_each_time_is_its_own_picture() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("clip.mp4");
    let graph =
        "color=red:160x120:d=1[a];color=blue:160x120:d=1[b];[a][b]concat,noise=alls=20:allf=t";
    let made =
        Command::new("ffmpeg").args(["-v", "error", "-filter_complex", graph]).arg(&path).status();
    assert!(made.expect("this test needs ffmpeg").success());
    let mut limits = Limits::default();
    limits.body_bytes = 8192;
    let screen = Screen::with(Alight::builder().limits(limits));
    let clip = || screen.manager().load(&path).size(4, 4);

    let is_red = |milliseconds| {
        let frame = screen.finish(clip().frame_time(Duration::from_millis(milliseconds))).unwrap();
        frame.pixel(1, 1).is_some_and(|[red, _, blue, _]| red > blue)
    };
    assert_eq!([200, 1500, 200].map(is_red), [true, false, true]);
    assert_eq!(screen.finish(clip().bytes()).unwrap_err().kind(), ErrorKind::Limit);
}
