//! BlurHash and ThumbHash.

use alight_core::{ErrorKind, Size};
use alight_decode::{blurhash, thumbhash};

use crate::loading::*;

fn red_beside_blue() -> Vec<u8> {
    samples((64, 32), |x, _| if x < 32 { RED } else { BLUE })
}

#[test]
fn a_hash_shows_the_colours_where_the_picture_has_them() {
    let text = blurhash::encode(4, 3, 64, 32, &red_beside_blue()).unwrap();
    let bytes = thumbhash::rgba_to_thumb_hash(64, 32, &red_beside_blue());
    for image in [blurhash(&text, Size::new(32, 18)).unwrap(), thumbhash(&bytes).unwrap()] {
        assert_eq!(image.size(), Size::new(32, 18));
        let [left, right] = [4, 28].map(|x| image.pixel(x, 9).unwrap());
        assert!(left[0] / 2 > left[2] && right[2] / 2 > right[0], "{left:?} {right:?}");
    }
}

#[test]
fn a_malformed_hash_or_size_is_refused() {
    for hash in ["", "00TI:", "L0TI:j", "00TI\"j", "00TI:é"] {
        assert_fails(blurhash(hash, Size::new(4, 4)), ErrorKind::InvalidInput, "malformed");
    }
    for size in [Size::new(0, 4), Size::new(u32::MAX, u32::MAX)] {
        assert_fails(blurhash("00TI:j", size), ErrorKind::InvalidInput, "pixels");
    }
    let hash = thumbhash::rgba_to_thumb_hash(64, 32, &red_beside_blue());
    for length in 0..hash.len() {
        assert_fails(thumbhash(&hash[..length]), ErrorKind::InvalidInput, "malformed");
    }
}

#[test]
fn random_hashes_give_a_picture_or_a_refusal() {
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..200 {
        let bytes: Vec<u8> = (0..30).map(|_| random.u8(..)).collect();
        let text: String = "1".chars().chain((0..7).map(|_| random.char('#'..='~'))).collect();
        for error in
            [thumbhash(&bytes).err(), blurhash(&text, Size::new(3, 3)).err()].iter().flatten()
        {
            assert_eq!(error.kind(), ErrorKind::InvalidInput);
        }
    }
}
