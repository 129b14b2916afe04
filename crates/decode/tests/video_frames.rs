//! Frames of videos that the installed ffmpeg makes.

use std::process::Command;
use std::time::Duration;

use alight_core::{DecodeOptions, ErrorKind, Size};

use crate::loading::*;

const RED_THEN_BLUE: &str = "color=red:32x16:r=25:d=1[a];color=blue:32x16:r=25:d=1[b];[a][b]concat";

fn make(graph: &str, extension: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("clip").with_extension(extension);
    let mut ffmpeg = Command::new("ffmpeg");
    ffmpeg.args(["-v", "error", "-filter_complex", graph, "-g", "15"]).arg(&path);
    assert!(ffmpeg.status().expect("these tests need ffmpeg").success());
    std::fs::read(path).unwrap()
}

fn at(milliseconds: u64) -> DecodeOptions {
    let mut options = own_size(&[]);
    options.frame_time = Some(Duration::from_millis(milliseconds));
    options
}

#[test]
fn the_frame_at_the_given_time_is_shown_or_a_late_one_past_the_end() {
    for extension in ["mp4", "mkv", "avi", "ts", "mpg"] {
        let file = make(RED_THEN_BLUE, extension);
        let times = [(own_size(&[]), RED), (at(900), RED), (at(1200), BLUE), (at(u64::MAX), BLUE)];
        for (options, colour) in times {
            let image = load_with(&file, options);
            assert_eq!(image.size(), Size::new(32, 16));
            assert_near(&image.pixel(9, 9).unwrap(), &colour, 6);
        }
    }
}

#[test]
fn a_long_stream_without_an_index_is_entered_shortly_before_the_time() {
    let file = make(&RED_THEN_BLUE.replacen("d=1", "d=20", 1), "ts");
    for (time, colour) in [(19_900, RED), (20_100, BLUE)] {
        assert_near(&load_with(&file, at(time)).pixel(9, 9).unwrap(), &colour, 6);
    }
}

#[test]
fn wide_pixels_are_made_square() {
    assert_eq!(load(&make("color=red:16x16:d=0.1,setsar=2", "mp4")).size(), Size::new(32, 16));
}

#[test]
#[cfg(unix)]
fn a_local_file_is_opened_by_its_name_whatever_that_is() {
    let (file, folder) = (make(RED_THEN_BLUE, "mp4"), tempfile::tempdir().unwrap());
    for name in ["-y", "concat:a|b", "a b'\"%d.m3u8"] {
        let path = folder.path().join(name);
        std::fs::write(&path, &file).unwrap();
        let image = run(&request(&file[..64], at(1500)).with_file(Some(path.into()))).unwrap();
        assert_near(&image.pixel(9, 9).unwrap(), &BLUE, 6);
    }
}

#[test]
fn a_playlist_is_never_followed() {
    let (file, folder) = (make(RED_THEN_BLUE, "mkv"), tempfile::tempdir().unwrap());
    let (playlist, text) =
        (folder.path().join("list.mkv"), "ffconcat version 1.0\nfile private.mkv\n");
    std::fs::write(folder.path().join("private.mkv"), &file).unwrap();
    std::fs::write(&playlist, text).unwrap();
    assert_fails(try_load(text.as_bytes()), ErrorKind::NotAPicture, "text");
    // Nor if it takes a video's place after the first bytes were read.
    assert!(run(&request(&file[..64], at(0)).with_file(Some(playlist.into()))).is_err());
}

#[test]
fn a_cut_huge_or_pictureless_file_is_refused() {
    let file = make(RED_THEN_BLUE, "mp4");
    assert_fails(try_load(&file[..200]), ErrorKind::Truncated, "truncated");
    assert_fails(
        load_within(&file, at(0), |limits| limits.pixels = 100),
        ErrorKind::Limit,
        "limit",
    );
    assert_fails(try_load(&make("sine=d=0.1", "m4a")), ErrorKind::NotAPicture, "no video");
}
