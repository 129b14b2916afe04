//! GIF, APNG and WebP play the same frames in the same way.

use alight_core::{ErrorKind, Image, Plays, Size, Transform};

use crate::files::*;
use crate::loading::*;

#[derive(Clone, Copy, PartialEq)]
enum Then {
    Keep,
    Clear,
    Restore,
}

/// A frame on a canvas of four by one.
#[derive(Clone, Copy)]
struct Step {
    left: u32,
    pixels: &'static [Rgba],
    blends: bool,
    then: Then,
    delay_ms: u16,
}

const GROUND: Step =
    Step { left: 0, pixels: &[RED; 4], blends: true, then: Then::Keep, delay_ms: 50 };
const PATCH: Step = Step { left: 2, pixels: &[GREEN, CLEAR], delay_ms: 20, ..GROUND };
const DOT: Step = Step { pixels: &[BLUE], delay_ms: 10, ..GROUND };

type Writer = fn(&[Step], u16) -> Vec<u8>;
const WRITERS: [Writer; 3] = [gif, apng, webp];

fn gif(steps: &[Step], plays: u16) -> Vec<u8> {
    let frame = |step: &Step| {
        let index =
            |pixel| [RED, GREEN, BLUE, CLEAR].iter().position(|c| c == pixel).unwrap() as u8;
        let indices: Vec<u8> = step.pixels.iter().map(index).collect();
        let dispose = match step.then {
            Then::Keep => gif::DisposalMethod::Keep,
            Then::Clear => gif::DisposalMethod::Background,
            Then::Restore => gif::DisposalMethod::Previous,
        };
        let (left, delay, transparent) = (step.left as u16, step.delay_ms / 10, Some(3));
        gif::Frame {
            left,
            delay,
            dispose,
            transparent,
            ..gif_frame((indices.len() as u16, 1), &indices)
        }
    };
    let repeat = match plays {
        0 => Some(gif::Repeat::Infinite),
        1 => None,
        _ => Some(gif::Repeat::Finite(plays - 1)),
    };
    gif_file((4, 1), repeat, &steps.iter().map(frame).collect::<Vec<_>>())
}

/// Its still picture, which is no part of the animation, is all blue.
fn apng(steps: &[Step], plays: u16) -> Vec<u8> {
    let words = |numbers: &[u32]| numbers.iter().flat_map(|n| n.to_be_bytes()).collect::<Vec<_>>();
    let control = png_chunk(b"acTL", &words(&[steps.len() as u32, plays.into()]));
    let mut file = with_png_chunk(&rgba_png((4, 1), |_, _| BLUE), &control);
    let end = file.split_off(file.len() - 12);
    for (number, step) in (0..).step_by(2).zip(steps) {
        let delay = u32::from(step.delay_ms) << 16 | 1000;
        let region = words(&[number, step.pixels.len() as u32, 1, step.left, 0, delay]);
        file.extend(png_chunk(
            b"fcTL",
            &[region, vec![step.then as u8, step.blends.into()]].concat(),
        ));
        let row = zlib(&[&[0], step.pixels.as_flattened()].concat());
        file.extend(png_chunk(b"fdAT", &[words(&[number + 1]), row].concat()));
    }
    [file, end].concat()
}

fn webp(steps: &[Step], plays: u16) -> Vec<u8> {
    let mut chunks = vec![riff_chunk(b"ANIM", &[&[255; 4][..], &plays.to_le_bytes()].concat())];
    for step in steps {
        let width = step.pixels.len() as u32;
        let region = three_bytes(&[step.left / 2, 0, width - 1, 0, step.delay_ms.into()]);
        let flags = u8::from(!step.blends) << 1 | u8::from(step.then == Then::Clear);
        let picture = lossless_chunk((width, 1), |x, _| step.pixels[x as usize]);
        chunks.push(riff_chunk(b"ANMF", &[region, vec![flags], picture].concat()));
    }
    extended_webp(Size::new(4, 1), 0x12, &chunks)
}

fn frames(image: &Image) -> Vec<Vec<Rgba>> {
    let visible = |pixel: &Rgba| if pixel[3] == 0 { CLEAR } else { *pixel };
    let frames = image.animation().unwrap().frames();
    frames.map(|frame| pixels(&frame.unwrap().image).iter().map(visible).collect()).collect()
}

#[test]
fn each_disposal_leaves_what_it_should() {
    let outcomes = [
        (Then::Keep, [BLUE, RED, GREEN, RED], &WRITERS[..]),
        (Then::Clear, [BLUE, RED, CLEAR, CLEAR], &WRITERS[..]),
        (Then::Restore, [BLUE, RED, RED, RED], &WRITERS[..2]),
    ];
    for (then, last, writers) in outcomes {
        for write in writers {
            let image = load(&write(&[GROUND, Step { then, ..PATCH }, DOT], 0));
            assert_eq!(pixels(&image), [RED; 4]);
            assert_eq!(frames(&image), [[RED; 4], [RED, RED, GREEN, RED], last]);
        }
    }
}

#[test]
fn a_translucent_frame_blends_or_replaces() {
    let veil = Step { pixels: &[[0, 0, 255, 102]], ..GROUND };
    for write in [apng, webp] {
        let first = |steps: &[Step]| frames(&load(&write(steps, 0)))[1][0];
        assert_eq!(first(&[GROUND, veil]), [153, 0, 102, 255]);
        assert_eq!(first(&[veil, veil]), [0, 0, 255, 163]);
        assert_eq!(first(&[GROUND, Step { blends: false, ..veil }]), [0, 0, 255, 102]);
    }
}

#[test]
fn delays_and_plays_are_the_files() {
    for (write, plays) in WRITERS.into_iter().flat_map(|write| [0, 1, 3].map(|n| (write, n))) {
        let image = load(&write(&[GROUND, PATCH, DOT], plays));
        let animation = image.animation().unwrap();
        assert_eq!(animation.plays(), Plays::from_count(plays.into()));
        assert!(animation.frames().map(|frame| frame.unwrap().delay.as_millis()).eq([50, 20, 100]));
    }
}

#[test]
fn every_frame_is_resized_and_transformed() {
    for write in WRITERS {
        let file = write(&[GROUND, Step { pixels: &[BLUE; 4], ..GROUND }], 0);
        let image = load_with(&file, sized(2, 3, &[Transform::CenterCrop]));
        assert_eq!(frames(&image), [[RED; 6], [BLUE; 6]]);
    }
}

#[test]
fn one_frame_or_a_request_for_a_still_does_not_move() {
    let mut still = own_size(&[]);
    still.still = true;
    for write in WRITERS {
        for image in
            [load(&write(&[GROUND], 0)), load_with(&write(&[GROUND, DOT], 0), still.clone())]
        {
            assert_eq!((pixels(&image), image.animation().is_none()), (&[RED; 4][..], true));
        }
    }
}

#[test]
fn five_hundred_frames_play_in_the_memory_of_one() {
    for write in WRITERS {
        let file = write(&[GROUND; 500], 0);
        let image = load_within(&file, own_size(&[]), |limits| limits.decode_bytes = 256).unwrap();
        assert_eq!(frames(&image).len(), 500);
    }
}

#[test]
fn a_cut_in_a_later_frame_fails_the_first_decode() {
    let steps = [GROUND, PATCH, DOT];
    assert_cuts_are_truncated(&apng(&steps, 0), 12);
    assert_cuts_are_truncated(&webp(&steps, 0), 1);
    let unmeasured = [b"RIFF\0\0\0\0", &webp(&steps, 0)[8..]].concat();
    let in_third_frame = webp(&steps[..2], 0).len() + 3;
    assert_fails(try_load(&unmeasured[..in_third_frame]), ErrorKind::Truncated, "truncated");
    // A GIF does not say how many frames it has, so a cut between two cannot be seen.
    let (file, two_frames) = (gif(&steps, 0), gif(&steps[..2], 0));
    for length in two_frames.len()..file.len() - 1 {
        assert_fails(try_load(&file[..length]), ErrorKind::Truncated, "truncated");
    }
}

#[test]
fn an_apng_that_breaks_the_rules_shows_its_still_picture() {
    let image = load(&apng(&[GROUND, Step { left: 3, ..PATCH }], 0));
    assert_eq!((pixels(&image), image.animation().is_none()), (&[BLUE; 4][..], true));
}

#[test]
fn an_apng_whose_writer_could_not_go_back_to_count_shows_its_still_picture() {
    let mut file = apng(&[GROUND, PATCH], 0);
    let at = file.windows(4).position(|name| name == b"acTL").unwrap() - 4;
    file.splice(at..at + 20, png_chunk(b"acTL", &[255, 255, 255, 255, 0, 0, 0, 0]));
    assert!(load(&file).animation().is_none());
}

#[test]
fn damage_never_panics() {
    for write in WRITERS {
        assert_survives_damage(&write(&[GROUND, Step { then: Then::Restore, ..PATCH }, DOT], 0));
    }
}

#[test]
#[cfg(feature = "jpeg")]
fn a_file_that_is_all_there_plays_without_a_last_frame_that_is_cut() {
    use crate::incomplete_files::load_received;

    // Enough to reach into the last frame.
    for (write, missing) in WRITERS.into_iter().zip([3, 20, 3]) {
        let file = write(&[GROUND, PATCH, DOT], 0);
        let image = load_received(&file[..file.len() - missing], false).unwrap();
        assert!(image.source_info().unwrap().is_incomplete);
        assert_eq!(frames(&image), frames(&load(&file))[..2]);
    }
    // These two say how much is missing.
    for write in [apng, webp] {
        let file = write(&[GROUND; 20], 0);
        let half = &file[..file.len() / 2];
        assert_fails(load_received(half, false), ErrorKind::Truncated, "truncated");
        assert!((7..11).contains(&frames(&load_received(half, true).unwrap()).len()));
    }
}
