//! Metadata, and the less common kinds of file.

use alight_core::{ErrorKind, Size};
use jpeg_encoder::{ColorType, SamplingFactor};

use super::pictures::{
    decode, decode_whole, fitting, inserted, markers, photo, plain_photo, psnr, samples, segment,
    without,
};
use super::writer::{BASELINE, Picture};

#[test]
fn the_scale_follows_the_upright_picture() {
    let exif = b"Exif\0\0MM\0\x2A\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    let lying = photo((160, 16), ColorType::Rgb, |_| {});
    let standing = inserted(&lying, 2, &segment(0xE1, exif));
    let [lying, standing] = [lying, standing].map(|file| decode(&file, &fitting(8, 80)).unwrap());
    assert_eq!((lying.orientation.to_exif(), lying.size), (1, Size::new(20, 2)));
    assert_eq!((standing.orientation.to_exif(), standing.size), (6, Size::new(80, 8)));
}

#[test]
fn a_profile_is_joined_from_its_parts_if_all_are_there() {
    let part = |rest: &[u8]| segment(0xE2, &[b"ICC_PROFILE\0", rest].concat());
    let one = inserted(&plain_photo(), 2, &part(b"\x01\x02first, "));
    let both = inserted(&one, 2, &part(b"\x02\x02second"));
    assert!(decode_whole(&one).unwrap().icc_profile.is_none());
    assert_eq!(&*decode_whole(&both).unwrap().icc_profile.unwrap(), b"first, second");
}

#[test]
fn missing_huffman_tables_are_the_standard_ones() {
    // Noise at the finest step uses even the rare codes.
    let (mut rng, mut file) = (fastrand::Rng::with_seed(2), Vec::new());
    let noise: Vec<_> = (0..96 * 96 * 3).map(|at| rng.u8(..) >> (at / 3 % 96 / 12)).collect();
    jpeg_encoder::Encoder::new(&mut file, 97).encode(&noise, 96, 96, ColorType::Rgb).unwrap();
    let [got, wanted] = [without(&file, 0xC4), file].map(|file| decode_whole(&file).unwrap());
    assert!(psnr(&got.pixels, &wanted.pixels) > 48.0);
}

#[test]
fn components_marked_as_rgb_are_not_converted() {
    let plain = Picture { sampling: [(1, 1); 3], ..Picture::new((24, 24)) }.write(BASELINE);
    let by_adobe = inserted(&plain, 2, &segment(0xEE, b"Adobe\0\x64\0\0\0\0\0"));
    let mut by_name = plain.clone();
    for (index, name) in b"RGB".iter().enumerate() {
        by_name[markers(&plain, 0xC0)[0] + 10 + 3 * index] = *name;
        by_name[markers(&plain, 0xDA)[0] + 5 + 2 * index] = *name;
    }
    let wanted = jpeg_decoder::Decoder::new(&by_name[..]).decode().unwrap();
    let likeness = |file| psnr(&samples(&decode_whole(file).unwrap()), &wanted);
    assert!(likeness(&by_adobe) > 48.0 && likeness(&by_name) > 48.0 && likeness(&plain) < 30.0);
}

#[test]
fn the_sampling_of_a_grey_picture_is_ignored() {
    let file = photo((40, 24), ColorType::Luma, |e| e.set_sampling_factor(SamplingFactor::F_1_1));
    let mut marked = file.clone();
    marked[markers(&file, 0xC0)[0] + 11] = 0x22;
    let [got, wanted] = [marked, file].map(|file| decode_whole(&file).unwrap());
    assert!(psnr(&got.pixels, &wanted.pixels) > 48.0);
}

#[test]
fn very_long_and_very_short_sides_load() {
    for size in [(20_000, 2), (2, 20_000), (1, 1), (1, 17), (17, 1)] {
        let file = photo(size, ColorType::Rgb, |_| {});
        let wanted = jpeg_decoder::Decoder::new(&file[..]).decode().unwrap();
        assert!(psnr(&samples(&decode_whole(&file).unwrap()), &wanted) > 40.0, "{size:?}");
        let small = decode(&file, &fitting(1, 1)).unwrap();
        assert_eq!(small.source_size, Size::new(size.0.into(), size.1.into()));
    }
}

#[test]
fn rare_forms_are_refused_by_name() {
    let forms = [(1, 0xC9, "arithmetic"), (1, 0xC3, "lossless"), (4, 12, "12 bits")];
    for (offset, byte, name) in forms {
        let mut file = plain_photo();
        let frame = markers(&file, 0xC0)[0];
        file[frame + offset] = byte;
        let error = decode_whole(&file).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unsupported);
        assert!(error.message().contains(name), "{error}");
    }
}
