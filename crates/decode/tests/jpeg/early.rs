//! Pictures from the start of a download.

use alight_core::{DecodeOptions, DecodeRequest, Decoder};
use alight_decode::JpegDecoder;

use super::pictures::{at_eighths, decode, markers, psnr};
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
        for options in (1..=4).map(|eighths| at_eighths(SIZE, eighths)) {
            let wanted = decode(&file, &options).unwrap();
            for cut in markers(&file, 0xDA).iter().flat_map(|at| [at - 1, at + 1, at + 20]) {
                if JpegDecoder.prefix_suffices(&file[..cut], &options) {
                    let got = JpegDecoder.decode(&prefix(&file[..cut], &options)).unwrap();
                    assert!(*got.pixels == *wanted.pixels, "step {step}, cut at {cut}");
                    accepted += 1;
                }
            }
        }
    }
    assert!(accepted > 50);
}

#[test]
fn a_small_thumbnail_needs_only_the_first_scan() {
    let file = Picture::new(SIZE).write(PROGRESSIVE);
    let second = markers(&file, 0xDA)[1];
    let suffices =
        |length, eighths| JpegDecoder.prefix_suffices(&file[..length], &at_eighths(SIZE, eighths));
    assert!(!suffices(second - 1, 1));
    assert!(suffices(second + 20, 1));
    assert!(!suffices(second + 20, 2));
    assert!(!suffices(file.len(), 8));
}

#[test]
fn previews_start_with_the_first_scan_and_get_better() {
    let (file, options) = (Picture::new(SIZE).write(PROGRESSIVE), DecodeOptions::default());
    let preview = |length: usize| JpegDecoder.preview(&prefix(&file[..length], &options));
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
    assert!(!JpegDecoder.prefix_suffices(start, &options));
    assert!(JpegDecoder.preview(&prefix(start, &options)).is_none());
}
