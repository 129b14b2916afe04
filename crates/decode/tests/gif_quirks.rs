//! GIF files as they are found in the wild.

use alight_core::{ErrorKind, Size};

use crate::files::*;
use crate::loading::*;

/// Where the blocks start in a file with the tests' palette.
const BLOCKS: usize = 13 + GIF_PALETTE.len();

fn red_green_blue() -> Vec<u8> {
    gif_file((3, 1), None, &[gif_frame((3, 1), &[0, 1, 2])])
}

#[test]
fn interlaced_rows_land_in_their_places() {
    let mut frame = gif_frame((1, 5), &[0, 1, 2, 3, 0]);
    frame.interlaced = true;
    let image = load(&gif_file((1, 5), None, &[frame]));
    assert_eq!(pixels(&image), [RED, [0, 0, 0, 255], BLUE, RED, GREEN]);
}

#[test]
fn noise_survives_many_code_tables_and_sub_blocks() {
    let mut random = fastrand::Rng::with_seed(2);
    let indices: Vec<u8> = (0..211 * 190).map(|_| random.u8(..3)).collect();
    let image = load(&gif_file((211, 190), None, &[gif_frame((211, 190), &indices)]));
    assert!(
        pixels(&image).iter().eq(indices.iter().map(|at| &[RED, GREEN, BLUE][usize::from(*at)]))
    );
}

#[test]
fn a_sloppy_but_complete_file_loads() {
    let file = red_green_blue();
    let before_frame = |block: &[u8]| [&file[..BLOCKS], block, &file[BLOCKS..]].concat();
    let sloppy = [
        file[..file.len() - 1].to_vec(),
        [&file[..file.len() - 1], b"junk"].concat(),
        [&file[..file.len() - 1], b"!\xfe\x20a comment that is cut"].concat(),
        // Without the empty sub-block that ends the pixels.
        file[..file.len() - 2].to_vec(),
        [&file[..file.len() - 2], b";"].concat(),
        before_frame(b"!\x42\x03abc\0"),
        before_frame(b"\0"),
        [&file[..6], &[0; 4], &file[10..]].concat(),
        // Three-bit codes: four clears, then 0, 1 and 2, with no end code.
        [&file[..BLOCKS], b",\0\0\0\0\x03\0\x01\0\0\x02\x03\x24\x89\x08\0;"].concat(),
    ];
    for file in sloppy {
        let image = load(&file);
        assert_eq!((pixels(&image), image.animation().is_none()), (&[RED, GREEN, BLUE][..], true));
    }
}

#[test]
fn a_frames_settings_survive_a_block_between_them_and_it() {
    let mut frame = gif_frame((2, 1), &[0, 1]);
    frame.transparent = Some(1);
    let file = gif_file((2, 1), None, &[frame]);
    let (start, image) = file.split_at(BLOCKS + 8);
    let file = [start, b"!\xff\x0bNETSCAPE2.0\x03\x01\0\0\0", image].concat();
    assert_eq!(pixels(&load(&file)), [RED, CLEAR]);
}

#[test]
fn a_frame_that_hangs_over_the_screen_is_cut_off() {
    let mut frame = gif_frame((2, 2), &[0, 1, 2, 2]);
    (frame.left, frame.top) = (1, 1);
    let image = load(&gif_file((2, 2), None, &[frame]));
    assert_eq!((image.size(), pixels(&image)), (Size::new(2, 2), &[CLEAR, CLEAR, CLEAR, RED][..]));
}

#[test]
fn tiles_without_delays_make_one_still() {
    let mut right = gif_frame((1, 1), &[2]);
    right.left = 1;
    let image = load(&gif_file((2, 1), None, &[gif_frame((1, 1), &[0]), right]));
    assert_eq!((pixels(&image), image.animation().is_none()), (&[RED, BLUE][..], true));
}

#[test]
fn pixel_data_that_ends_early_is_truncated() {
    let mut file = red_green_blue();
    assert_cuts_are_truncated(&file, 2);
    // Two rows, with the pixels of one.
    file[BLOCKS + 8 + 7] = 2;
    assert_fails(try_load(&file), ErrorKind::Truncated, "truncated");
}

#[test]
fn a_huge_screen_is_refused() {
    let file = gif_file((u16::MAX, u16::MAX), None, &[gif_frame((1, 1), &[0])]);
    assert_fails(try_load(&file), ErrorKind::Limit, "limit");
}

#[test]
fn short_codes_long_runs_and_a_full_table_decode_to_the_indices_that_were_encoded() {
    let mut random = fastrand::Rng::with_seed(4);
    for (colours, longest_run) in [(2_u16, 1), (2, 3000), (5, 40), (256, 1), (256, 9)] {
        let (width, height) = (random.u16(90..200), random.u16(90..200));
        let runs = std::iter::repeat_with(|| {
            vec![random.u16(..colours) as u8; random.usize(1..=longest_run)]
        });
        let indices = Vec::from_iter(runs.flatten().take(usize::from(width * height)));
        let palette = Vec::from_iter((0..colours).flat_map(|index| [index as u8, 0, 0]));
        let mut encoder = gif::Encoder::new(Vec::new(), width, height, &palette).unwrap();
        encoder
            .write_frame(&gif::Frame::from_indexed_pixels(width, height, &indices[..], None))
            .unwrap();
        let image = load(&encoder.into_inner().unwrap());
        assert!(pixels(&image).iter().map(|pixel| pixel[0]).eq(indices), "{colours} {longest_run}");
    }
}
