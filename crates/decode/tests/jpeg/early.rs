//! Pictures from the start of a download.

use alight_core::{DecodeOptions, DecodeRequest};

use super::pictures::{at_eighths, decode, fitting, jpeg_decoder, markers, psnr};
use super::writer::{BASELINE, COARSE_DC_LAST, PROGRESSIVE, Picture};

const SIZE: (u16, u16) = (120, 100);

fn prefix(bytes: &[u8], options: &DecodeOptions) -> DecodeRequest {
    DecodeRequest::new(bytes.to_vec(), options.clone()).with_prefix(true)
}

#[test]
fn a_prefix_that_suffices_gives_the_pixels_of_the_whole_file() {
    let mut accepted = 0;
    for (step, script) in
        [(1, PROGRESSIVE), (6, PROGRESSIVE), (20, PROGRESSIVE), (2, COARSE_DC_LAST)]
    {
        let file = Picture { step, ..Picture::new(SIZE) }.write(script);
        for options in [3, 8, 22, 36, 56].map(|side| fitting(side, side)) {
            let wanted = decode(&file, &options).unwrap();
            for cut in markers(&file, 0xDA).iter().flat_map(|at| [at - 1, at + 1, at + 20]) {
                if jpeg_decoder().prefix_suffices(&file[..cut], &options) {
                    let got = jpeg_decoder().decode(&prefix(&file[..cut], &options)).unwrap();
                    assert!(*got.pixels == *wanted.pixels, "step {step}, cut at {cut}");
                    accepted += 1;
                }
            }
        }
    }
    assert!(accepted > 50);
}

#[test]
fn smaller_pictures_need_fewer_scans() {
    let file = Picture { step: 5, ..Picture::new(SIZE) }.write(PROGRESSIVE);
    let scans_needed = |side| {
        let suffices =
            |at: &usize| jpeg_decoder().prefix_suffices(&file[..at + 20], &fitting(side, side));
        markers(&file, 0xDA).iter().position(suffices)
    };
    assert_eq!([3, 8, 22, 120].map(scans_needed), [Some(1), Some(4), Some(6), None]);
}

#[test]
fn previews_start_with_the_first_scan_and_get_better() {
    let (file, options) = (Picture::new(SIZE).write(PROGRESSIVE), DecodeOptions::default());
    let preview = |length: usize| jpeg_decoder().preview(&prefix(&file[..length], &options));
    let (scans, last) = (markers(&file, 0xDA), preview(file.len()).unwrap());
    assert!(preview(scans[1] - 1).is_none());
    let likeness =
        [1, 4, 6].map(|scan| psnr(&preview(scans[scan] + 20).unwrap().pixels, &last.pixels));
    assert!(likeness[0] > 20.0 && likeness.is_sorted_by(|a, b| a < b), "{likeness:?}");
}

#[test]
fn a_baseline_file_has_no_early_picture() {
    let (file, options) = (Picture::new(SIZE).write(BASELINE), at_eighths(SIZE, 1));
    let start = &file[..file.len() - 50];
    assert!(!jpeg_decoder().prefix_suffices(start, &options));
    assert!(jpeg_decoder().preview(&prefix(start, &options)).is_none());
}
