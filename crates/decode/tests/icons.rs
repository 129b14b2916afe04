//! ICO: its entries and masks.

use alight_core::ErrorKind;

use crate::files::*;
use crate::loading::*;

/// The directory says nothing true about sizes or depths.
fn icon(entries: &[Vec<u8>]) -> Vec<u8> {
    let mut file = vec![0, 0, 1, 0, entries.len() as u8, 0];
    let mut start = 6 + 16 * entries.len() as u32;
    for length in entries.iter().map(|entry| entry.len() as u32) {
        file.extend([0, 0, length, start].map(u32::to_le_bytes).concat());
        start += length;
    }
    [file, entries.concat()].concat()
}

/// Two pixels across, of which the mask hides the second.
fn masked(depth: i32, row: [u8; 8]) -> Vec<u8> {
    [&bitmap_header((2, 2), depth, 0, &[])[..], &row, &[0x40, 0, 0, 0]].concat()
}

#[test]
fn the_mask_counts_unless_the_bitmap_has_alpha() {
    let shown = |entry| pixels(&load(&icon(&[entry]))).to_vec();
    let opaque = masked(24, [0, 0, 255, 255, 0, 0, 0, 0]);
    assert_eq!(shown(opaque[..48].to_vec()), [RED, BLUE]);
    assert_eq!(shown(opaque), [RED, CLEAR]);
    assert_eq!(shown(masked(32, [0, 0, 255, 0, 255, 0, 0, 0])), [RED, CLEAR]);
    assert_eq!(shown(masked(32, [0, 0, 255, 9, 255, 0, 0, 255])), [[255, 0, 0, 9], BLUE]);
}

#[test]
fn the_smallest_entry_that_covers_the_size_is_shown() {
    let grey = png_file((8, 8), png::ColorType::Grayscale, &[70; 64]);
    let file = icon(&[rgba_png((4, 4), |_, _| RED), rgba_png((16, 16), |_, _| BLUE), grey]);
    for (wanted, side, colour) in [(3, 3, RED), (5, 5, [70, 70, 70, 255]), (99, 16, BLUE)] {
        let image = load_with(&file, sized(wanted, wanted, &[]));
        assert_eq!((image.width(), image.pixel(0, 0)), (side, Some(colour)));
    }
}

#[test]
fn a_cut_in_any_entry_is_truncated() {
    let file = icon(&[rgba_png((4, 4), waves), masked(24, [1; 8])]);
    assert_cuts_are_truncated(&file, 0);
    assert_survives_damage(&file);
}

#[test]
fn a_huge_entry_is_refused() {
    let file = icon(&[bitmap_header((60_000, 120_000), 32, 0, &[])]);
    assert_fails(try_load(&file), ErrorKind::Limit, "limit");
}

#[test]
fn a_length_that_is_too_short_is_passed_over() {
    for entry in [
        masked(24, [0, 0, 255, 255, 0, 0, 0, 0]),
        rgba_png((2, 1), |x, _| [RED, CLEAR][x as usize]),
    ] {
        let mut file = icon(&[entry]);
        file[14] = 8;
        assert_eq!(pixels(&load(&file)), [RED, CLEAR]);
    }
}
