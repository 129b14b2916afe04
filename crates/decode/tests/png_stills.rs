//! PNG in every colour type, whole and damaged.

use alight_core::{ErrorKind, Size};
use png::ColorType;

use crate::files::*;
use crate::loading::*;

/// `form` is the depth, the colour type and whether it is interlaced; `rows` have their filter bytes.
fn by_hand(size: (u32, u32), form: [u8; 3], extra: &[Vec<u8>], rows: &[u8]) -> Vec<u8> {
    let header =
        [&size.0.to_be_bytes()[..], &size.1.to_be_bytes(), &[form[0], form[1], 0, 0, form[2]]];
    let chunks =
        [png_chunk(b"IHDR", &header.concat()), extra.concat(), png_chunk(b"IDAT", &zlib(rows))];
    [b"\x89PNG\r\n\x1a\n".to_vec(), chunks.concat(), png_chunk(b"IEND", &[])].concat()
}

#[test]
fn every_colour_type_and_depth_gives_its_colours() {
    let shown = |form, extra: &[_], rows: &[u8]| {
        pixels(&load(&by_hand((2, 1), form, extra, rows))).to_vec()
    };
    let palette = [png_chunk(b"PLTE", &[255, 0, 0, 0, 0, 255]), png_chunk(b"tRNS", &[9])];
    let key = [png_chunk(b"tRNS", &[0, 7])];
    assert_eq!(shown([1, 0, 0], &[], &[0, 0x40]), [[0, 0, 0, 255], [255; 4]]);
    assert_eq!(shown([8, 0, 0], &key, &[0, 7, 8]), [[7, 7, 7, 0], [8, 8, 8, 255]]);
    assert_eq!(shown([4, 3, 0], &palette, &[0, 0x01]), [[255, 0, 0, 9], BLUE]);
    assert_eq!(shown([16, 4, 0], &[], &[0, 1, 1, 2, 2, 3, 3, 4, 4]), [[1, 1, 1, 2], [3, 3, 3, 4]]);
    assert_eq!(shown([8, 2, 0], &[], &[0, 0, 255, 0, 0, 0, 255]), [GREEN, BLUE]);
}

#[test]
fn interlaced_passes_land_in_their_places() {
    // In a 3x3 picture the passes hold: (0,0); (2,0); (0,2) (2,2); (1,0) and (1,2); row 1.
    let file = by_hand((3, 3), [8, 0, 1], &[], &[0, 1, 0, 3, 0, 7, 9, 0, 2, 0, 8, 0, 4, 5, 6]);
    assert!(pixels(&load(&file)).iter().map(|pixel| pixel[0]).eq(1..=9));
}

#[test]
fn gamma_is_ignored_and_orientation_is_not() {
    let file = rgba_png((2, 1), |x, _| [[90, 90, 90, 255], BLUE][x as usize]);
    let file = with_png_chunk(&file, &png_chunk(b"gAMA", &100_000_u32.to_be_bytes()));
    let image = load(&with_png_chunk(&file, &png_chunk(b"eXIf", &exif(8))));
    assert_eq!((image.size(), pixels(&image)), (Size::new(1, 2), &[BLUE, [90, 90, 90, 255]][..]));
}

#[test]
fn orientation_is_read_in_either_byte_order_and_as_any_whole_number() {
    let blocks: [(&[u8], bool); 6] = [
        (b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0\x06\0\0\0", true),
        (b"II*\0\x08\0\0\0\x01\0\x12\x01\x09\0\x01\0\0\0\x06\0\0\0", true),
        (b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x04\0\0\0\x01\0\0\0\x06", true),
        // As text, out of range, and past the end.
        (b"II*\0\x08\0\0\0\x01\0\x12\x01\x02\0\x01\0\0\0\x06\0\0\0", false),
        (b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0\x06\x01\0\0", false),
        (b"II*\0\xff\xff\xff\xff", false),
    ];
    for (block, turns) in blocks {
        let file = with_png_chunk(&rgba_png((2, 1), waves), &png_chunk(b"eXIf", block));
        assert_eq!(load(&file).height() == 2, turns, "{block:?}");
    }
}

#[test]
fn a_thumbnail_is_made_without_the_full_picture() {
    let size = (403, 301);
    let fading = |x, y| [waves(x, y)[0], waves(x, y)[1], 9, 255 - (y / 3) as u8];
    let grey = |x, y| [waves(x, y)[2]; 3];
    let cases = [
        (rgba_png(size, fading), samples(size, fading)),
        (
            png_file(size, ColorType::Grayscale, &samples(size, |x, y| [grey(x, y)[0]])),
            samples(size, |x, y| [grey(x, y)[0], grey(x, y)[0], grey(x, y)[0], 255]),
        ),
    ];
    for (file, rgba) in cases {
        let load = |options| load_within(&file, options, |limits| limits.decode_bytes = 120_000);
        assert_fails(load(own_size(&[])), ErrorKind::Limit, "limit");
        let whole = alight_core::Decoded::new(size.into(), alight_core::Layout::Rgba, rgba);
        let wanted = render(whole, sized(35, 35, &[]));
        assert_near(load(sized(35, 35, &[])).unwrap().pixels(), wanted.pixels(), 4);
    }
}

#[test]
fn a_sloppy_but_complete_file_loads() {
    let file = rgba_png((5, 4), waves);
    let mut bad_note = png_chunk(b"tEXt", b"a\0b");
    *bad_note.last_mut().unwrap() ^= 1;
    let sloppy = [
        file[..file.len() - 12].to_vec(),
        [&file[..], b"junk after the end"].concat(),
        with_png_chunk(&file, &bad_note),
        with_png_chunk(&file, &png_chunk(b"iCCP", b"p\0\0not zlib")),
        with_png_chunk(&file, &png_chunk(b"myOw", b"?")),
    ];
    for file in sloppy {
        assert_eq!(load(&file).pixels(), samples((5, 4), waves));
    }
    assert_eq!(
        load(&by_hand((1, 1), [8, 0, 0], &[], &[0, 5, 0, 6, 0, 7])).pixels(),
        [5, 5, 5, 255]
    );
}

#[test]
fn pixel_data_that_ends_early_is_truncated() {
    // The end chunk, two checksums and the mark that ends the stream hold no pixel.
    assert_cuts_are_truncated(&rgba_png((9, 7), waves), 12 + 4 + 4 + 2);
    for (size, options) in [((2, 3), own_size(&[])), ((40, 40), sized(4, 4, &[]))] {
        let one_row = by_hand(size, [8, 0, 0], &[], &vec![0; size.0 as usize + 1]);
        assert_fails(run(&request(&one_row, options)), ErrorKind::Truncated, "truncated");
    }
}

#[test]
fn a_wrong_checksum_on_the_pixels_is_damage() {
    let mut file = rgba_png((5, 4), waves);
    let checksum = file.len() - 13;
    file[checksum] ^= 1;
    assert_fails(try_load(&file), ErrorKind::Corrupt, "checksum");
    assert_survives_damage(&file);
}

#[test]
fn a_huge_header_is_refused_before_any_pixel() {
    assert_fails(
        try_load(&by_hand((60_000, 60_000), [8, 6, 0], &[], &[0])),
        ErrorKind::Limit,
        "limit",
    );
    // Within the limits, but these few bytes cannot hold it, so no memory is asked for.
    let hollow = by_hand((15_000, 15_000), [8, 6, 0], &[], &[0]);
    let result = load_within(&hollow, own_size(&[]), |limits| limits.decode_bytes = 0);
    assert_fails(result, ErrorKind::Truncated, "truncated");
}

#[test]
fn apples_variant_is_unpacked() {
    // Premultiplied blue, green, red and alpha, after the row's filter.
    let framed = zlib(&[0, 0, 0, 255, 255, 64, 0, 0, 128]);
    let plain = rgba_png((2, 1), |_, _| CLEAR);
    let chunks = [
        plain[..8].to_vec(),
        png_chunk(b"CgBI", &[0x50, 0, 0x20, 2]),
        plain[8..33].to_vec(),
        png_chunk(b"IDAT", &framed[2..framed.len() - 4]),
        png_chunk(b"IEND", &[]),
    ];
    assert_near(load(&chunks.concat()).pixels(), &[255, 0, 0, 255, 0, 0, 128, 128], 1);
    assert_cuts_are_truncated(&chunks.concat(), 18);
    assert_survives_damage(&chunks.concat());
}
