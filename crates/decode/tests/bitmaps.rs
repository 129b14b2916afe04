//! BMP with every kind of header.

use alight_core::ErrorKind;

use crate::files::*;
use crate::loading::*;

const MASKS: [u32; 4] = [0xff_0000, 0xff00, 0xff, 0xff00_0000];

fn shown(header: &[u8], palette: &[u8], rows: &[u8]) -> Vec<Rgba> {
    pixels(&load(&bmp_file(&[header, palette].concat(), rows))).to_vec()
}

#[test]
fn rows_go_up_unless_the_height_is_negative() {
    // The last row lacks its padding.
    let rows = [0, 0, 255, 0, 255, 0, 0];
    assert_eq!(shown(&bitmap_header((1, 2), 24, 0, &[]), &[], &rows), [BLUE, RED]);
    assert_eq!(shown(&bitmap_header((1, -2), 24, 0, &[]), &[], &rows), [RED, BLUE]);
}

#[test]
fn a_palette_may_be_short_or_long_in_any_header() {
    let (palette, rows) = ([0, 0, 255, 0, 255, 0, 0, 0], [0, 1, 0, 0]);
    let windows = bitmap_header((2, 1), 8, 0, &[]);
    let mut oversized = windows.clone();
    oversized[32..34].copy_from_slice(&300_u16.to_le_bytes());
    let short_os2 = [&[16], &windows[1..16]].concat();
    for header in [windows, short_os2, bitmap_header((2, 1), 8, 0, &[9; 6])] {
        assert_eq!(shown(&header, &palette, &rows), [RED, BLUE]);
    }
    assert_eq!(shown(&oversized, &palette.repeat(150), &rows), [RED, BLUE]);
    let first_os2 = [12, 0, 0, 0, 2, 0, 1, 0, 1, 0, 8, 0];
    assert_eq!(shown(&first_os2, &[0, 0, 255, 255, 0, 0], &rows), [RED, BLUE]);
}

#[test]
fn the_fourth_byte_is_alpha_only_if_a_mask_says_so_and_some_of_it_is_set() {
    let pixel = |compression, more: &[u32], after: &[u8], alpha| {
        shown(&bitmap_header((1, 1), 32, compression, more), after, &[0, 0, 255, alpha])[0]
    };
    assert_eq!(pixel(0, &[], &[], 9), RED);
    assert_eq!(pixel(0, &MASKS, &[], 9), [255, 0, 0, 9]);
    assert_eq!(pixel(3, &MASKS, &[], 9), [255, 0, 0, 9]);
    assert_eq!(pixel(6, &[], &MASKS.map(u32::to_le_bytes).concat(), 9), [255, 0, 0, 9]);
    assert_eq!(pixel(3, &MASKS, &[], 0), RED);
}

fn with_runs() -> Vec<u8> {
    let header = [bitmap_header((4, 1), 8, 1, &[]), vec![0, 0, 255, 0, 255, 0, 0, 0]].concat();
    bmp_file(&header, &[2, 0, 0, 2, 1, 0, 1, 1, 0, 1])
}

#[test]
fn pixels_that_runs_skip_are_transparent() {
    assert_eq!(pixels(&load(&with_runs())), [RED, RED, CLEAR, BLUE]);
}

#[test]
fn a_cut_huge_foreign_or_damaged_file_is_refused() {
    let plain = |size, compression| bmp_file(&bitmap_header(size, 24, compression, &[]), &[7; 24]);
    assert_cuts_are_truncated(&plain((4, 2), 0), 0);
    assert_cuts_are_truncated(&with_runs(), 0);
    assert_fails(try_load(&plain((60_000, 60_000), 0)), ErrorKind::Limit, "limit");
    assert_fails(try_load(&plain((4, 2), 4)), ErrorKind::Unsupported, "compression");
    assert_survives_damage(&with_runs());
}
