//! Depths, chroma, ranges, colour spaces and alpha.

use alight_core::{Plays, Size};

use super::writer::*;
use crate::ffmpeg::encode;
use crate::loading::*;

const SIZE: (u32, u32) = (32, 32);

#[test]
fn every_depth_sampling_range_and_matrix_gives_the_same_picture() {
    let formats = [
        "yuv420p",
        "yuv422p10le",
        "yuv444p12le",
        "yuv420p -vf scale=out_range=pc:out_color_matrix=bt709 -color_range pc -colorspace bt709",
        "gbrp -colorspace rgb -color_range pc",
    ];
    for codec in CODECS {
        for format in formats {
            let image = load(&file(codec, &[Item::coded(codec, SIZE, format, waves)]));
            assert_near(image.pixels(), &samples(SIZE, waves), 8);
        }
    }
}

/// A flat picture whose signals are `rgb`, in the colour space of these codes.
fn flat(codec: Codec, [red, green, blue]: [u8; 3], primaries: u8, transfer: u8) -> Rgba {
    let nclx = [b"nclx", &[0, primaries, 0, transfer, 0, 6, 0][..]].concat();
    let item = Item::coded(codec, SIZE, "yuv444p10le", |_, _| [red, green, blue, 255]);
    load(&file(codec, &[item.with(b"colr", &nclx)])).pixel(9, 9).unwrap()
}

#[test]
fn hevc_with_halved_columns_of_chroma_follows_edges_in_every_direction() {
    let rings = |x: u32, y: u32| {
        let wave = ((f64::from(x) - 64.0).hypot(f64::from(y) - 64.0) / 3.0).sin() * 50.0;
        [(128.0 + wave) as u8, 128, (128.0 - wave) as u8, 255]
    };
    let [av1, hevc] = CODECS
        .map(|codec| load(&file(codec, &[Item::coded(codec, (128, 128), "yuv422p10le", rings)])));
    assert_near(hevc.pixels(), av1.pixels(), 8);
}

#[test]
fn display_p3_is_converted_whether_it_is_named_or_a_profile() {
    for codec in CODECS {
        assert_near(&flat(codec, [200, 100, 50], 12, 13), &[215, 93, 31, 255], 3);
        let profile =
            [&b"prof"[..], &moxcms::ColorProfile::new_display_p3().encode().unwrap()].concat();
        let item =
            Item::coded(codec, SIZE, "yuv444p", |_, _| [200, 100, 50, 255]).with(b"colr", &profile);
        assert_near(&load(&file(codec, &[item])).pixel(9, 9).unwrap(), &[215, 93, 31, 255], 3);
    }
}

#[test]
fn hdr_keeps_its_middle_tones_and_rolls_off_its_highlights() {
    // By BT.2408, a grey card is at 38% of either signal and 26 of a white page's 203 nits, which is
    // 100 in sRGB. The page is at 58% of PQ and 75% of HLG.
    for (transfer, page, peak) in [(16, 148, 192), (18, 191, 255)] {
        let shown = |signal| flat(Codec::Av1, [signal; 3], 9, transfer);
        assert_near(&shown(97), &[100, 100, 100, 255], 4);
        assert!((215..240).contains(&shown(page)[1]));
        assert_near(&shown(peak), &[255; 4], 2);
    }
}

#[test]
fn alpha_is_straight_or_premultiplied() {
    let name = b"\0\0\0\0urn:mpeg:mpegB:cicp:systems:auxiliary:alpha\0";
    for codec in CODECS {
        let colour = Item::coded(codec, SIZE, "yuv420p", |_, _| [100, 50, 0, 255]);
        let alpha = Item::coded(codec, SIZE, "gray -color_range pc", |_, _| [128, 128, 128, 255])
            .naming(b"auxl", &[1]);
        let shown = |items: &[Item]| load(&file(codec, items)).pixel(9, 9).unwrap();
        let depth = alpha.clone().with(b"auxC", b"\0\0\0\0urn:mpeg:hevc:2015:auxid:2\0");
        assert_near(&shown(&[colour.clone(), depth]), &[100, 50, 0, 255], 3);
        let alpha = alpha.with(b"auxC", name);
        assert_near(&shown(&[colour.clone(), alpha.clone()]), &[100, 50, 0, 128], 3);
        assert_near(&shown(&[colour.naming(b"prem", &[2]), alpha]), &[199, 100, 0, 128], 6);
    }
}

#[test]
fn an_animated_avif_plays_its_frames_with_their_alpha() {
    let colours = [[200, 0, 0, 255], [0, 200, 0, 128], [0, 0, 200, 255]];
    let rgba = colours.map(|colour| samples(SIZE, |_, _| colour)).concat();
    let streams = "-filter_complex split[a][b];[a]format=yuv444p[c];[b]alphaextract,setparams=range=pc[d] -map [c] -map [d]";
    let file =
        encode(SIZE, &rgba, &format!("{streams} -c:v libaom-av1 -crf 2 -cpu-used 8"), "avif");
    let image = load(&file);
    let animation = image.animation().unwrap();
    assert_eq!((image.size(), animation.plays()), (Size::from(SIZE), Plays::Forever));
    let frames: Vec<_> = animation.frames().map(Result::unwrap).collect();
    assert_eq!(frames.len(), 3);
    for (frame, colour) in frames.iter().zip(colours) {
        assert_near(&frame.image.pixel(9, 9).unwrap(), &colour, 4);
        assert_eq!(frame.delay.as_millis(), 50);
    }
    assert_cuts_are_truncated_from(&file, 32);
    assert_survives_damage_in(40, &file);
}
