//! JPEG XL. Stills come from ffmpeg, and animations from a small writer.

use alight_core::{ErrorKind, Plays};

use crate::ffmpeg::encode;
use crate::loading::*;

const SIZE: (u32, u32) = (24, 16);

fn translucent(x: u32, y: u32) -> Rgba {
    let [red, green, blue, _] = waves(x, y);
    [red, green, blue, 255 - 8 * x as u8]
}

#[test]
fn lossless_and_lossy_stills_load() {
    let rgba = samples(SIZE, translucent);
    for format in ["rgba", "rgba64le"] {
        let file =
            encode(SIZE, &rgba, &format!("-pix_fmt {format} -c:v libjxl -distance 0"), "jxl");
        assert_near(load(&file).pixels(), &rgba, 2);
    }
    let lossy =
        encode(SIZE, &samples(SIZE, waves), "-pix_fmt rgb24 -c:v libjxl -distance 0.3", "jxl");
    assert_near(load(&lossy).pixels(), &samples(SIZE, waves), 8);
    assert_fails(
        load_within(&lossy, own_size(&[]), |limits| limits.pixels = 300),
        ErrorKind::Limit,
        "limit",
    );
    assert_cuts_are_truncated(&lossy, 0);
    assert_survives_damage(&lossy);
}

#[test]
fn wide_gamut_and_hdr_become_srgb() {
    let shown = |colour: Rgba, space: &str| {
        let arguments = format!("-pix_fmt rgb24 -c:v libjxl -distance 0 {space}");
        load(&encode(SIZE, &samples(SIZE, |_, _| colour), &arguments, "jxl")).pixel(0, 0).unwrap()
    };
    let p3 = "-color_primaries smpte432 -color_trc iec61966-2-1";
    assert_near(&shown([200, 100, 50, 255], p3), &[215, 93, 31, 255], 2);
    // A grey card.
    let pq = "-color_primaries bt2020 -color_trc smpte2084";
    assert_near(&shown([97, 97, 97, 255], pq), &[100, 100, 100, 255], 3);
}

/// Each value with its number of bits, from the lowest bit on, and padded to whole bytes.
fn packed(fields: &[&[(u32, u32)]]) -> Vec<u8> {
    let fields = fields.concat();
    let bits =
        fields.iter().flat_map(|&(value, count)| (0..count).map(move |at| (value >> at & 1) as u8));
    Vec::from_iter(bits)
        .chunks(8)
        .map(|byte| byte.iter().rfold(0, |high, bit| high << 1 | bit))
        .collect()
}

/// Frames of 8 by 8, each a grey level and its milliseconds, that play three times.
fn animation(frames: &[(u32, u32)]) -> Vec<u8> {
    let size = [(0x0aff, 16), (1, 1), (0, 5), (1, 3)];
    let timing = [(0, 1), (1, 1), (0, 5), (1, 1), (1, 2), (0, 2), (1, 2), (3, 3), (0, 1)];
    let eight_bit_srgb = [(0, 3), (1, 1), (0, 3), (1, 1), (1, 1), (0, 2), (1, 1)];
    let mut file = packed(&[&size, &timing, &eight_bit_srgb]);
    for (index, &(level, milliseconds)) in frames.iter().enumerate() {
        // A tree of one leaf predicts the level, and every residual is a zero of no bits.
        let tree_code = [(3, 2), (0, 1), (1, 1), (0, 2), (1, 1), (15, 4), (1, 1), (8, 4), (255, 8)];
        let leaf = [(1, 2), (1, 2), (0, 9), (2 * level, 9), (0b00100, 5)];
        let residuals = [(0, 1), (1, 1), (15, 4), (0, 1), (3, 2), (0, 2)];
        let section = packed(&[&tree_code, &leaf, &residuals]);

        let modular = [(0, 3), (1, 1), (0, 5), (1, 2), (0, 5), (2, 2), (milliseconds, 8)];
        let end = if index + 1 == frames.len() { (1, 1) } else { (0, 3) };
        file.extend(packed(&[&modular, &[end, (0, 11)]]));
        file.extend(packed(&[&[(0, 2), (section.len() as u32, 10)]]));
        file.extend(section);
    }
    file
}

#[test]
fn an_animation_has_its_frames_delays_and_plays() {
    let steps = [(10, 40), (120, 250), (240, 30)];
    let file = animation(&steps);
    let image = load(&file);
    let animation = image.animation().unwrap();
    let shown = animation.frames().map(Result::unwrap);
    let shown = shown
        .map(|frame| (frame.image.pixel(3, 3).unwrap()[1].into(), frame.delay.as_millis() as u32));
    assert_eq!(Vec::from_iter(shown), steps);
    assert_eq!(animation.plays(), Plays::from_count(3));
    assert_cuts_are_truncated(&file, 0);
    assert_survives_damage(&file);
}
