//! What the lossless encoder stores comes back exactly, today and in later versions.

use alight_core::{Encoder, Error, ErrorKind, Image, PixelFormat, Size};
use alight_decode::LosslessEncoder;

use crate::loading::*;

fn decode(entry: &[u8]) -> Result<Image, Error> {
    LosslessEncoder::default().decode(&request(entry, own_size(&[])))
}

#[test]
fn every_pixel_format_comes_back_exactly() {
    let mut random = fastrand::Rng::with_seed(3);
    for round in 0..600 {
        let format =
            [PixelFormat::Rgba8, PixelFormat::PremultipliedRgba8, PixelFormat::Rgb565][round % 3];
        let size = Size::new(random.u32(1..20), random.u32(1..20));
        // Few colours, among them the codec's starting ones, bring out its runs and its index.
        let mut colours = vec![CLEAR, [0, 0, 0, 255], [1, 0, 255, 255]];
        colours.extend((0..random.usize(..90)).map(|_| random.u32(..).to_le_bytes()));
        let bytes: Vec<u8> = (0..size.area())
            .flat_map(|_| {
                colours[random.usize(..colours.len())][..format.bytes_per_pixel()].to_vec()
            })
            .collect();
        let image = Image::new(size, format, bytes).unwrap();
        let back = decode(&LosslessEncoder::default().encode(&image).unwrap()).unwrap();
        assert_eq!(
            (back.size(), back.pixel_format(), back.pixels()),
            (size, format, image.pixels())
        );
    }
}

#[test]
fn the_documented_bytes_are_written_and_read() {
    let forms: [(PixelFormat, &[u8], u8, &[u8]); 3] = [
        (PixelFormat::Rgba8, &[9, 8, 7, 6], 0, b"\x04\0\xff\x09\x08\x07\x06"),
        (PixelFormat::PremultipliedRgba8, &[3, 4, 5, 6], 1, b"\x04\0\xff\x03\x04\x05\x06"),
        (PixelFormat::Rgb565, &[0x01, 0xf8], 2, b"\x03\0\xfe\x1f\0\x01"),
    ];
    for (format, pixel, code, stream) in forms {
        let body =
            [&[code][..], b"qoif\0\0\0\x01\0\0\0\x01", stream, b"\0\0\0\0\0\0\0\x01"].concat();
        let entry = [b"ALPX\x01", &crc32fast::hash(&body).to_be_bytes()[..], &body].concat();
        let image = decode(&entry).unwrap();
        assert_eq!((image.pixel_format(), image.pixels()), (format, pixel));
        assert_eq!(LosslessEncoder::default().encode(&image).unwrap(), entry);
    }
    assert_eq!(LosslessEncoder::default().cache_key(), "alpx-1");
}

#[test]
fn any_cut_or_changed_byte_is_an_error() {
    let image = render(painted((6, 5), waves), own_size(&[]));
    let entry = LosslessEncoder::default().encode(&image).unwrap();
    for at in 0..entry.len() {
        let mut changed = entry.clone();
        changed[at] ^= 1;
        assert_fails(decode(&changed), ErrorKind::Corrupt, "damaged");
        assert!(decode(&entry[..at]).is_err());
    }
}
