//! Frames of videos that the installed ffmpeg makes.

use std::time::Duration;

use alight_core::{DecodeOptions, DecodeRequest, ErrorKind, Excerpt, Needed, Size};

use crate::ffmpeg::ffmpeg;
use crate::loading::*;

const RED_THEN_BLUE: &str = "color=red:32x16:r=25:d=1[a];color=blue:32x16:r=25:d=1[b];[a][b]concat";

fn make(graph: &str, extension: &str) -> Vec<u8> {
    ffmpeg(&[], &format!("-filter_complex {graph} -g 15"), extension)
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

#[test]
fn a_fraction_names_a_frame_by_the_length() {
    for extension in ["mp4", "mkv"] {
        let file = make(RED_THEN_BLUE, extension);
        for (fraction, colour) in [(0.0, RED), (0.4, RED), (0.6, BLUE), (1.0, BLUE)] {
            let mut options = own_size(&[]);
            options.frame_fraction = Some(fraction);
            assert_near(&load_with(&file, options).pixel(9, 9).unwrap(), &colour, 6);
        }
    }
}

#[test]
fn a_sound_file_shows_its_cover_art() {
    let cover = crate::files::rgba_png((8, 8), |_, _| GREEN);
    let song = "-f lavfi -i sine=d=0.2";
    let with_cover = format!("{song} -i IN -map 0 -map 1 -c:v copy -disposition:v attached_pic");
    for extension in ["mp3", "flac", "m4a"] {
        assert_eq!(load(&ffmpeg(&cover, &with_cover, extension)).pixel(4, 4), Some(GREEN));
        assert_fails(try_load(&ffmpeg(&[], song, extension)), ErrorKind::NotAPicture, "cover art");
    }
}

/// Gives the decoder each range that it asks for. `None` if it wants the whole file.
fn excerpt_for(file: &[u8], options: &DecodeOptions) -> Option<Excerpt> {
    let decoder = alight_decode::decoders().pop().unwrap();
    let mut excerpt = Excerpt::new(file.len() as u64, file[..512].to_vec());
    for _ in 0..64 {
        let range = match decoder.needs(&excerpt, options) {
            Needed::Bytes(range) => range.start as usize..file.len().min(range.end as usize),
            Needed::Nothing => return Some(excerpt),
            _ => return None,
        };
        excerpt = excerpt.with_piece(range.start as u64, file.get(range)?.to_vec());
    }
    None
}

#[test]
fn the_ranges_that_it_asks_for_give_the_frame_of_the_whole_file() {
    let graph = "-filter_complex testsrc=s=64x48:d=30;sine=d=30 -g 25";
    for extension in ["mp4", "mov", "webm"] {
        let file = ffmpeg(&[], graph, extension);
        let excerpt = excerpt_for(&file, &at(15_500)).unwrap();
        let fetched: usize = excerpt.pieces().map(|(_, bytes)| bytes.len()).sum();
        assert!(fetched < file.len() * 2 / 3, "{extension}: {fetched} of {}", file.len());
        let request =
            DecodeRequest::new(file[..512].to_vec(), at(15_500)).with_excerpt(Some(excerpt.into()));
        let frame = alight_decode::decoders().pop().unwrap().decode(&request).unwrap();
        let whole = alight_decode::decoders()
            .pop()
            .unwrap()
            .decode(&DecodeRequest::new(file, at(15_500)))
            .unwrap();
        assert!(frame.pixels[..] == whole.pixels[..], "{extension}");
    }
}

#[test]
fn a_damaged_index_gives_ranges_or_asks_for_the_whole_file() {
    for extension in ["mp4", "mkv"] {
        let file = ffmpeg(&[], "-filter_complex color=s=16x16:d=4:r=5 -g 5", extension);
        let given_up = (0..file.len()).filter(|&position| {
            let mut damaged = file.clone();
            damaged[position] ^= 0xFF;
            excerpt_for(&damaged, &at(2000)).is_none()
        });
        assert!((1..file.len() / 2).contains(&given_up.count()), "{extension}");
    }
}
