//! Random files come out as a general decoder has them, at every scale.

use alight_core::{DecodeOptions, Decoded, Limits, Size};
use fastrand::Rng;
use jpeg_encoder::{ColorType, SamplingFactor};

use super::pictures::{
    at_eighths, decode, decode_whole, jpeg_decoder, photo, psnr, samples, scene,
};
use super::writer::{BASELINE, Picture, SCRIPTS};
use crate::loading::request;

fn random_picture(seed: u64) -> Picture {
    let mut rng = Rng::with_seed(seed);
    let luma = rng.choice([(1, 1), (2, 1), (1, 2), (2, 2), (4, 1), (4, 2), (3, 1)]).unwrap();
    let sampling = match rng.u8(..8) {
        0 => [(2, 2), (2, 1), (1, 2)],
        1 => [(1, 1), (1, 1), (2, 2)],
        _ => [luma, (1, 1), (1, 1)],
    };
    let restart_interval = rng.choice([0, 0, 1, 3, 7]).unwrap();
    Picture { seed, size: (rng.u16(3..70), rng.u16(3..70)), sampling, step: 1, restart_interval }
}

#[test]
fn every_sampling_and_scan_order_matches_at_full_size() {
    for picture in (0..60).map(random_picture) {
        let wanted = jpeg_decoder::Decoder::new(&picture.write(BASELINE)[..]).decode().unwrap();
        for (index, script) in SCRIPTS.iter().enumerate() {
            let got = decode_whole(&picture.write(script)).unwrap();
            // zune-jpeg blends the last row and column with the padding beyond them.
            let inner = |samples: &[u8]| {
                let rows = samples.chunks(3 * got.size.width as usize).rev().skip(1);
                rows.flat_map(|row| &row[..row.len() - 3]).copied().collect::<Vec<_>>()
            };
            let likeness = match index {
                0 => psnr(&inner(&samples(&got)), &inner(&wanted)),
                _ => psnr(&samples(&got), &wanted),
            };
            assert!(likeness > 48.0, "{likeness} dB for script {index} of {picture:?}");
        }
    }
}

/// Random blocks are as harsh as text, and would be decoded again at a finer scale. With barely
/// enough memory for the first decode, that one is the result.
fn decode_once(file: &[u8], options: &DecodeOptions) -> Decoded {
    let within = |step: i32| {
        let mut limits = Limits::default();
        limits.decode_bytes = (50_000.0 * 1.5_f64.powi(step)) as u64;
        jpeg_decoder().decode(&request(file, options.clone()).with_limits(limits))
    };
    (0..12).find_map(|step| within(step).ok()).unwrap()
}

#[test]
fn scaled_decodes_match_a_general_decoder_without_subsampling() {
    for seed in 0..12 {
        // Several windows of data, and blocks that stick out.
        let size = (200 + seed as u16, 150 - seed as u16);
        let picture = Picture { size, sampling: [(1, 1); 3], ..random_picture(seed) };
        let file = picture.write(SCRIPTS[seed as usize % SCRIPTS.len()]);
        for eighths in [1, 2, 4] {
            let got = decode_once(&file, &at_eighths(size, eighths));
            let side = |length: u16| (u32::from(length) * eighths).div_ceil(8);
            assert_eq!(got.size, Size::new(side(size.0), side(size.1)));
            let mut general = jpeg_decoder::Decoder::new(&file[..]);
            general.scale(got.size.width as u16, got.size.height as u16).unwrap();
            let likeness = psnr(&samples(&got), &general.decode().unwrap());
            // At an eighth, it rounds down where we round to the nearest.
            assert!(likeness > 43.0, "{likeness} dB at {eighths}/8 of {picture:?}");
        }
    }
}

#[test]
fn the_order_of_scans_does_not_change_a_scaled_picture() {
    for seed in 0..20 {
        // With so coarse a step, no low bit is left out.
        let picture = Picture { size: (101, 83), step: 25, ..random_picture(seed) };
        let files = SCRIPTS.map(|script| picture.write(script));
        for options in (2..=4).map(|eighths| at_eighths(picture.size, eighths)) {
            let wanted = decode_once(&files[0], &options);
            for file in &files[1..] {
                assert!(*decode_once(file, &options).pixels == *wanted.pixels, "{picture:?}");
            }
        }
    }
}

#[test]
fn every_colour_model_shows_the_scene_at_every_scale() {
    use SamplingFactor::{R_4_1_1, R_4_2_0, R_4_2_2, R_4_4_0, R_4_4_4};
    let mut rng = Rng::with_seed(5);
    for colour in [ColorType::Luma, ColorType::Rgb, ColorType::Cmyk, ColorType::CmykAsYcck] {
        for sampling in [R_4_4_4, R_4_2_2, R_4_4_0, R_4_2_0, R_4_1_1] {
            let size = (rng.u16(100..140), rng.u16(100..140));
            let file = photo(size, colour, |encoder| {
                encoder.set_sampling_factor(sampling);
                encoder.set_progressive(rng.bool());
                encoder.set_restart_interval(rng.u16(..3));
            });
            for eighths in [1, 2, 3, 4, 8] {
                let got = decode(&file, &at_eighths(size, eighths)).unwrap();
                let pitch = 8.0 / f64::from(eighths);
                let extent = (f64::from(size.0) / pitch, f64::from(size.1) / pitch);
                assert_eq!(got.extent, Some(extent).filter(|_| eighths < 8));
                assert_eq!(got.source_size, Size::new(size.0.into(), size.1.into()));

                let (width, levels) = (got.size.width as usize, samples(&got));
                let channels = levels.len() / got.size.area() as usize;
                let centre = |index: usize| (index as f64 + 0.5) * pitch;
                let wanted: Vec<_> = (0..levels.len())
                    .map(|at| (at / channels, at % channels))
                    .map(|(at, channel)| {
                        scene(centre(at % width), centre(at / width), channel) as u8
                    })
                    .collect();
                let likeness = psnr(&levels, &wanted);
                assert!(likeness > 30.0, "{likeness} dB at {eighths}/8, {colour:?} {sampling:?}");
            }
        }
    }
}
