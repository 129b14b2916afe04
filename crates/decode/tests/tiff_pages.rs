//! TIFF, from a small writer and from ffmpeg.

use alight_core::{ErrorKind, Size};

use crate::ffmpeg::encode;
use crate::files::zlib;
use crate::loading::*;

const WHITE: Rgba = [255; 4];
const BLACK: Rgba = [0, 0, 0, 255];
const BITS: u16 = 258;
const COMPRESSION: u16 = 259;
const PHOTOMETRIC: u16 = 262;
const SAMPLES: u16 = 277;

/// A big-endian file whose every field is of 32 bits. It has tiles if `fields` give their size.
fn tiff(size: (u32, u32), fields: &[(u16, &[u32])], chunks: &[&[u8]]) -> Vec<u8> {
    let is_tiled = fields.iter().any(|(tag, _)| *tag == 322);
    let (offsets_tag, lengths_tag) = if is_tiled { (324, 325) } else { (273, 279) };
    let lengths = Vec::from_iter(chunks.iter().map(|chunk| chunk.len() as u32));
    let write = |start: u32| {
        let offsets =
            Vec::from_iter((0..chunks.len()).map(|at| start + lengths[..at].iter().sum::<u32>()));
        let own = [
            (256, &[size.0][..]),
            (257, &[size.1]),
            (offsets_tag, &offsets),
            (lengths_tag, &lengths),
        ];
        let all = [&own, fields].concat();
        let mut file = [&b"MM\0*\0\0\0\x08\0"[..], &[all.len() as u8]].concat();
        let mut arrays = vec![0; 4];
        for (tag, values) in &all {
            let mut value = values[0];
            if values.len() > 1 {
                value = (10 + 12 * all.len() + arrays.len()) as u32;
                arrays.extend(values.iter().flat_map(|value| value.to_be_bytes()));
            }
            file.extend(
                [u32::from(*tag) << 16 | 4, values.len() as u32, value]
                    .map(u32::to_be_bytes)
                    .concat(),
            );
        }
        [file, arrays].concat()
    };
    [write(write(0).len() as u32), chunks.concat()].concat()
}

#[test]
fn each_compression_and_depth_gives_the_same_picture() {
    let size = (37, 21);
    let rgba = samples(size, waves);
    let forms = [
        ("rgb24", "raw", 0),
        ("rgba", "packbits", 0),
        ("rgb48le", "lzw", 1),
        ("rgba64le", "deflate", 1),
    ];
    for (format, compression, tolerance) in forms {
        let file = encode(
            size,
            &rgba,
            &format!("-pix_fmt {format} -compression_algo {compression}"),
            "tiff",
        );
        assert_near(load(&file).pixels(), &rgba, tolerance);
        assert_survives_damage(&file);
    }
    let even = samples((36, 20), waves);
    assert_near(load(&encode((36, 20), &even, "-pix_fmt yuv420p", "tiff")).pixels(), &even, 9);
}

#[test]
fn each_colour_model_is_converted() {
    let check = |fields: &[(u16, &[u32])], row: &[u8], wanted: [Rgba; 2]| {
        assert_near(load(&tiff((2, 1), fields, &[row])).pixels(), wanted.as_flattened(), 1);
    };
    check(&[(PHOTOMETRIC, &[0])], &[0x40], [WHITE, BLACK]);
    check(
        &[(PHOTOMETRIC, &[1]), (BITS, &[12])],
        &[0x80, 0x0f, 0xff],
        [[128, 128, 128, 255], WHITE],
    );
    check(
        &[(PHOTOMETRIC, &[1]), (BITS, &[32]), (339, &[3])],
        &[0.2_f32, 7.0].map(f32::to_be_bytes).concat(),
        [[51, 51, 51, 255], WHITE],
    );
    check(&[(PHOTOMETRIC, &[3]), (320, &[65535, 0, 0, 0, 0, 65535])], &[0x40], [RED, BLUE]);
    check(
        &[(PHOTOMETRIC, &[5]), (BITS, &[8]), (SAMPLES, &[4])],
        &[0, 255, 255, 0, 0, 0, 0, 255],
        [RED, BLACK],
    );
    let premultiplied = [(PHOTOMETRIC, &[1][..]), (BITS, &[8]), (SAMPLES, &[2]), (338, &[1])];
    check(&premultiplied, &[64, 128, 0, 0], [[128, 128, 128, 128], CLEAR]);
    let mirrored = [(PHOTOMETRIC, &[1][..]), (274, &[2])];
    check(&mirrored, &[0x40], [WHITE, BLACK]);
    assert_fails(
        try_load(&tiff((2, 1), &[(PHOTOMETRIC, &[8])], &[&[0]])),
        ErrorKind::Unsupported,
        "Lab",
    );
}

#[test]
fn planar_tiles_with_a_predictor_are_joined() {
    let tile = |index: u32| {
        let level = |x, y| waves(x + index % 2 * 16, y + index / 2 % 2 * 16)[index as usize / 4];
        zlib(&samples((16, 16), |x, y| {
            [level(x, y).wrapping_sub(if x > 0 { level(x - 1, y) } else { 0 })]
        }))
    };
    let tiles = Vec::from_iter((0..12).map(tile));
    let fields = [
        (BITS, &[8][..]),
        (COMPRESSION, &[8]),
        (SAMPLES, &[3]),
        (284, &[2]),
        (317, &[2]),
        (322, &[16]),
        (323, &[16]),
    ];
    let file = tiff((20, 25), &fields, &Vec::from_iter(tiles.iter().map(Vec::as_slice)));
    assert_eq!(load(&file).pixels(), samples((20, 25), waves));
    assert_cuts_are_truncated(&file, 0);
    assert_survives_damage(&file);
}

#[test]
fn fax_rows_are_read_in_each_coding() {
    // Of eight pixels, the first row has 2 white, 3 black and 3 white. In the second, the black run
    // begins one pixel later.
    let end_of_line = "000000000001";
    let (first, second) = ("0111 10 1000", "1000 11 1000");
    let codings = [
        (2, 0, format!("{first} 000000 {second}")),
        (3, 0, format!("{end_of_line} {first} 000 {end_of_line} {second}")),
        (3, 1, format!("{end_of_line} 1 {first} {end_of_line} 0 011 1 1")),
        (4, 0, "001 0111 10 1   011 1 1".into()),
    ];
    for (compression, options, bits) in codings {
        let bits = bits.replace(' ', "") + "0000000";
        let data = bits
            .as_bytes()
            .chunks_exact(8)
            .map(|byte| byte.iter().fold(0, |high, bit| high << 1 | bit & 1));
        let file = tiff(
            (8, 2),
            &[(COMPRESSION, &[compression]), (292, &[options])],
            &[&Vec::from_iter(data)],
        );
        assert_eq!(
            load(&file).pixels(),
            samples((8, 2), |x, y| if (2 + y..5).contains(&x) { BLACK } else { WHITE })
        );
        assert_survives_damage(&file);
    }
}

#[test]
fn jpeg_strips_are_read_and_shrunk_one_at_a_time() {
    let mut strip = Vec::new();
    let encoder = jpeg_encoder::Encoder::new(&mut strip, 95);
    encoder.encode(&RED.repeat(256 * 16), 256, 16, jpeg_encoder::ColorType::Rgba).unwrap();
    let fields =
        [(BITS, &[8][..]), (COMPRESSION, &[7]), (PHOTOMETRIC, &[6]), (SAMPLES, &[3]), (278, &[16])];
    let file = tiff((256, 1020), &fields, &[&strip[..]; 64]);
    let image =
        load_within(&file, sized(64, 64, &[]), |limits| limits.decode_bytes = 300 << 10).unwrap();
    assert_eq!(image.size(), Size::new(16, 64));
    assert_near(image.pixels(), &RED.repeat(16 * 64), 2);
}
