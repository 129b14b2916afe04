//! A file that is all there, and lacks its very end.

use alight_core::{Error, ErrorKind, Image};

use crate::files::*;
use crate::loading::*;

pub(crate) fn load_received(file: &[u8], allow_incomplete: bool) -> Result<Image, Error> {
    let mut options = own_size(&[]);
    options.allow_incomplete = allow_incomplete;
    run(&request(file, options).with_all_received(true))
}

fn is_incomplete(image: &Image) -> bool {
    image.source_info().unwrap().is_incomplete
}

/// Noise, so that a share of the bytes is that share of the rows.
fn stills() -> [Vec<u8>; 3] {
    let mut random = fastrand::Rng::with_seed(3);
    let indices = samples((160, 200), |_, _| [random.u8(..3)]);
    let colour = |x: u32, y: u32| [RED, GREEN, BLUE][usize::from(indices[(y * 160 + x) as usize])];
    [
        jpeg_file((160, 200), colour),
        rgba_png((160, 200), colour),
        gif_file((160, 200), None, &[gif_frame((160, 200), &indices)]),
    ]
}

#[test]
fn a_still_that_lacks_a_hundredth_loads_and_says_so() {
    for file in stills() {
        let whole = load_received(&file, false).unwrap();
        let cut = &file[..file.len() * 99 / 100];
        let image = load_received(cut, false).unwrap();
        assert!(is_incomplete(&image) && !is_incomplete(&whole));
        assert_near(&image.pixels()[..160 * 180 * 4], &whole.pixels()[..160 * 180 * 4], 6);
        // The rest may still be on its way.
        assert_fails(try_load(cut), ErrorKind::Truncated, "truncated");
    }
}

#[test]
fn one_that_lacks_more_loads_only_if_the_request_allows_it() {
    for file in stills() {
        for cut in [&file[..file.len() * 96 / 100], &file[..file.len() / 2]] {
            assert_fails(load_received(cut, false), ErrorKind::Truncated, "truncated");
            let image = load_received(cut, true).unwrap();
            assert!(is_incomplete(&image));
            assert_near(&image.pixels()[..160 * 60 * 4], &load(&file).pixels()[..160 * 60 * 4], 6);

            let mut options = own_size(&[]);
            options.allow_incomplete = true;
            assert_fails(run(&request(cut, options)), ErrorKind::Truncated, "truncated");
        }
    }
}
