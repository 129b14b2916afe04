//! Lossy and lossless WebP, against libwebp.

use alight_core::{Decoded, ErrorKind, Layout, Region, Size};

use crate::files::*;
use crate::loading::*;

fn lossy(size: (u32, u32), colour: impl FnMut(u32, u32) -> Rgba) -> Vec<u8> {
    webp::Encoder::from_rgba(&samples(size, colour), size.0, size.1).encode(90.0).to_vec()
}

fn by_libwebp(file: &[u8]) -> Decoded {
    let image = webp::Decoder::new(file).decode().unwrap();
    let layout = if image.is_alpha() { Layout::Rgba } else { Layout::Rgb };
    Decoded::new(Size::new(image.width(), image.height()), layout, image.to_vec())
}

fn red_beside_blue() -> Vec<u8> {
    lossless_chunk((2, 1), |x, _| [RED, BLUE][x as usize])
}

#[test]
fn every_coding_gives_what_libwebp_gives_whole_and_shrunk() {
    let size = (203, 155);
    let fading = |x, y| [waves(x, y)[0], 200, 30, 255 - y as u8];
    let lossless = extended_webp(size.into(), 0x10, &[lossless_chunk(size, fading)]);
    for file in [lossy(size, waves), lossy(size, fading), lossless] {
        for (options, tolerance) in
            [(own_size(&[]), 1), (sized(33, 33, &[]), 4), (sized(9, 9, &[]), 8)]
        {
            let wanted = render(by_libwebp(&file), options.clone());
            assert_near(load_with(&file, options).pixels(), wanted.pixels(), tolerance);
        }
    }
}

#[test]
fn every_setting_of_the_lossy_encoder_decodes_as_libwebp_does() {
    let mut random = fastrand::Rng::with_seed(8);
    for case in 0..60 {
        let size = (random.u32(1..70), random.u32(1..70));
        let mut config = webp::WebPConfig::new().unwrap();
        config.quality = [0.0, 20.0, 75.0, 100.0][case % 4];
        config.method = random.i32(0..=6);
        config.segments = random.i32(1..=4);
        config.sns_strength = random.i32(0..=100);
        config.filter_type = random.i32(0..=1);
        config.filter_strength = random.i32(0..=100);
        config.filter_sharpness = random.i32(0..=7);
        config.partitions = random.i32(0..=3);
        // Without this the encoder writes one partition, whatever it is asked for.
        config.low_memory = random.i32(0..=1);
        config.alpha_compression = random.i32(0..=1);
        config.alpha_filtering = random.i32(0..=2);
        // Flat parts, stripes of any slope and noise bring out every way of predicting.
        let (slope, noise) = ((random.u32(..9), random.u32(..9)), random.u8(..40));
        let pixels = samples(size, |x, y| {
            let stripe =
                if x > 40 { 0 } else { ((x * slope.0 + (70 - y) * slope.1) / 20 % 2) as u8 };
            let [red, green, blue, _] = waves(x, y);
            let alpha = [255, (x * 3) as u8, (y * 3) as u8, (x * y) as u8, random.u8(..)][case % 5];
            [red / 2 + stripe * 127, green / 2 + random.u8(..=noise), blue, alpha]
        });
        let encoder = webp::Encoder::from_rgba(&pixels, size.0, size.1);
        let file = encoder.encode_advanced(&config).unwrap().to_vec();
        println!("case {case}, {size:?}");
        assert_near(load(&file).pixels(), render(by_libwebp(&file), own_size(&[])).pixels(), 1);
    }
}

#[test]
fn a_region_of_a_lossy_picture_is_that_part_of_the_whole() {
    let file = lossy((90, 70), waves);
    let mut options = own_size(&[]);
    options.region = Some(Region::new(33, 19, 21, 30));
    let of_whole = render(by_libwebp(&file), options.clone());
    assert_near(load_with(&file, options).pixels(), of_whole.pixels(), 1);
}

#[test]
fn lossy_data_that_ends_early_inside_a_whole_container_is_truncated() {
    let file = lossy((64, 64), waves);
    for kept in [10, 40, (file.len() - 20) * 9 / 10] {
        let chunk = riff_chunk(b"VP8 ", &file[20..][..kept]);
        let outcome = try_load(&extended_webp(Size::new(64, 64), 0, &[chunk]));
        assert_fails(outcome, ErrorKind::Truncated, "truncated");
    }
}

#[test]
fn a_lossy_thumbnail_needs_no_buffer_of_the_full_size() {
    let file = lossy((320, 240), waves);
    let load = |options| load_within(&file, options, |limits| limits.decode_bytes = 320 * 240);
    assert_eq!(load(sized(20, 20, &[])).unwrap().size(), Size::new(20, 15));
    assert_fails(load(own_size(&[])), ErrorKind::Limit, "limit");
}

#[test]
fn orientation_is_read_with_or_without_its_label() {
    for label in [&b""[..], b"Exif\0\0"] {
        let chunks = [red_beside_blue(), riff_chunk(b"EXIF", &[label, &exif(8)].concat())];
        let image = load(&extended_webp(Size::new(2, 1), 0x08, &chunks));
        assert_eq!((image.width(), pixels(&image)), (1, &[BLUE, RED][..]));
    }
}

#[test]
fn a_sloppy_but_complete_file_loads() {
    let file = |flags, chunks: &[_]| extended_webp(Size::new(2, 1), flags, chunks);
    let with_notes = file(0x04, &[red_beside_blue(), riff_chunk(b"XMP ", &[b' '; 40])]);
    let sloppy = [
        // The flags promise a profile, alpha, EXIF and XMP.
        file(0x3c, &[red_beside_blue()]),
        file(0, &[riff_chunk(b"MINE", b"odd"), red_beside_blue()]),
        [&with_notes[..], b"junk after the end"].concat(),
        // Written to a pipe, so that its length was never filled in.
        [b"RIFF\0\0\0\0", &with_notes[8..]].concat(),
        with_notes[..with_notes.len() - 20].to_vec(),
    ];
    for file in sloppy {
        assert_eq!(pixels(&load(&file)), [RED, BLUE]);
    }
}

#[test]
fn a_cut_in_the_pixels_or_the_orientation_is_truncated() {
    assert_cuts_are_truncated(&lossy((20, 20), waves), 1);
    let turned = [red_beside_blue(), riff_chunk(b"EXIF", &exif(6))];
    assert_cuts_are_truncated(&extended_webp(Size::new(2, 1), 0x08, &turned), 0);
}

#[test]
fn a_huge_or_damaged_file_is_refused() {
    let huge = riff_chunk(b"VP8L", b"\x2f\xff\xff\xff\x0f");
    assert_fails(try_load(&extended_webp(Size::new(1, 1), 0, &[huge])), ErrorKind::Limit, "limit");
    assert_survives_damage(&lossy((20, 20), |x, y| [x as u8 * 9, 0, 0, y as u8 * 9]));
}
