//! What scanners write: a height that comes last, and pages of text.

use alight_core::Size;

use super::pictures::{END, decode, fitting, markers, plain_photo, psnr};
use crate::files::jpeg_file;
use crate::loading::*;

#[test]
fn a_height_after_the_pixels_defines_or_corrects_the_first() {
    let whole = plain_photo();
    for stand_in in [0_u16, 16, 65535] {
        let mut file = [&whole[..whole.len() - 2], &[0xFF, 0xDC, 0, 4, 0, 48], &END].concat();
        file[markers(&whole, 0xC0)[0] + 5..][..2].copy_from_slice(&stand_in.to_be_bytes());
        assert_near(load(&file).pixels(), load(&whole).pixels(), 4);
    }
    assert_probed_from_its_start(&whole);
}

#[test]
fn text_is_decoded_finely_enough_to_stay_sharp_and_a_photograph_is_not() {
    let mut random = fastrand::Rng::with_seed(5);
    let strokes = samples((140, 50), |_, _| [random.u8(..3)]);
    let ink = |x: u32, y: u32| y % 40 < 22 && strokes[(y / 9 * 140 + x / 3) as usize] == 0;
    let page = jpeg_file((400, 400), |x, y| if ink(x, y) { [0, 0, 0, 255] } else { [255; 4] });
    let whole = load(&page);
    for side in [117, 160] {
        let ideal =
            render(painted((400, 400), |x, y| whole.pixel(x, y).unwrap()), fitting(side, side));
        assert!(psnr(load_with(&page, fitting(side, side)).pixels(), ideal.pixels()) > 40.0);
    }
    let photograph = jpeg_file((400, 400), waves);
    assert_eq!(decode(&photograph, &fitting(117, 117)).unwrap().size, Size::new(150, 150));
}
