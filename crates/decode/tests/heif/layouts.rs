//! Grids, crops, turns, thumbnails, limits and damage.

use alight_core::{ErrorKind, Region, Size};

use super::writer::*;
use crate::loading::*;

#[test]
fn a_grid_is_joined_and_cut_to_its_size() {
    for codec in CODECS {
        let tile =
            |(left, top)| Item::coded(codec, (32, 32), "yuv444p", |x, y| waves(x + left, y + top));
        let tiles = [(0, 0), (32, 0), (0, 32), (32, 32)].map(tile);
        let file = file(codec, &[&[Item::grid((51, 45), 2, 2)], &tiles[..]].concat());
        assert_near(load(&file).pixels(), &samples((51, 45), waves), 6);
        let mut options = own_size(&[]);
        options.region = Some(Region::new(40, 20, 9, 20));
        assert_near(
            load_with(&file, options).pixels(),
            &samples((9, 20), |x, y| waves(x + 40, y + 20)),
            6,
        );
        assert_cuts_are_truncated_from(&file, 20);
    }
}

#[test]
fn a_grid_is_shrunk_without_ever_being_whole() {
    let tile = Item::coded(Codec::Av1, (128, 128), "yuv420p", |_, _| GREEN);
    let file = file(Codec::Av1, &[vec![Item::grid((256, 3840), 2, 30)], vec![tile; 60]].concat());
    let within = |options| load_within(&file, options, |limits| limits.decode_bytes = 3 << 20);
    assert_near(&within(sized(16, 240, &[])).unwrap().pixel(8, 200).unwrap(), &GREEN, 3);
    assert_fails(within(own_size(&[])), ErrorKind::Limit, "limit");
}

#[test]
fn a_crop_a_rotation_and_a_mirror_apply_in_their_order() {
    let item = Item::coded(Codec::Av1, (48, 32), "yuv444p", waves);
    // 20 by 10, from column 18 and row 9.
    let cropped = item.with(b"clap", &words(&[20, 1, 10, 1, 4, 1, (-2_i32).cast_unsigned(), 1]));
    let check = |item: Item, size, source: fn(u32, u32) -> (u32, u32)| {
        let file = file(Codec::Av1, &[item]);
        let wanted = samples(size, |x, y| waves(source(x, y).0 + 18, source(x, y).1 + 9));
        assert_near(load(&file).pixels(), &wanted, 6);
        assert_probed_from_its_start(&file);
    };
    check(cropped.clone(), (20, 10), |x, y| (x, y));
    check(cropped.clone().with(b"imir", &[0]), (20, 10), |x, y| (x, 9 - y));
    check(cropped.clone().with(b"imir", &[1]), (20, 10), |x, y| (19 - x, y));
    check(cropped.clone().with(b"irot", &[1]), (10, 20), |x, y| (19 - y, x));
    check(cropped.with(b"irot", &[1]).with(b"imir", &[1]), (10, 20), |x, y| (19 - y, 9 - x));
}

#[test]
fn a_thumbnail_is_used_if_it_amply_covers_the_size_and_has_the_shape() {
    let codec = Codec::Hevc;
    let primary = Item::coded(codec, (128, 64), "yuv420p", |_, _| RED);
    let thumbnail = |size| Item::coded(codec, size, "yuv420p", |_, _| BLUE).naming(b"thmb", &[1]);
    let check = |thumbnail: Item, side, colour: Rgba| {
        let image = load_with(&file(codec, &[primary.clone(), thumbnail]), sized(side, side, &[]));
        assert_near(&image.pixel(2, 2).unwrap(), &colour, 4);
        assert_eq!(image.size(), Size::new(side, side / 2));
        assert_eq!(image.source_info().unwrap().size, Size::new(128, 64));
    };
    let mut fitting = thumbnail((64, 32));
    check(fitting.clone(), 24, BLUE);
    check(fitting.clone(), 26, RED);
    check(thumbnail((64, 48)), 20, RED);
    fitting.data.fill(255);
    check(fitting, 20, RED);
}

#[test]
fn limits_hold_and_damage_never_panics() {
    for (codec, format) in
        [(Codec::Av1, "yuv420p"), (Codec::Hevc, "yuv420p"), (Codec::Hevc, "yuv422p")]
    {
        let file = file(codec, &[Item::coded(codec, (16, 16), format, waves)]);
        assert_fails(
            load_within(&file, own_size(&[]), |limits| limits.pixels = 255),
            ErrorKind::Limit,
            "16x16",
        );
        assert_survives_damage_in(100, &file);
    }
}
