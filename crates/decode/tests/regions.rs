//! A region of a picture, and where crops are taken.

use alight_core::Transform::*;
use alight_core::{DecodeOptions, ErrorKind, Image, Orientation, Region, Size};

use crate::files::*;
use crate::loading::*;

fn of(region: Region, mut options: DecodeOptions) -> DecodeOptions {
    options.region = Some(region);
    options
}

fn cut(image: &Image, Region { left, top, size }: Region) -> Vec<u8> {
    samples((size.width, size.height), |x, y| image.pixel(x + left, y + top).unwrap())
}

#[test]
fn a_region_is_that_part_of_the_upright_picture() {
    let region = Region::new(21, 30, 17, 9);
    let png = rgba_png((70, 50), waves);
    let turned = (1..=8).map(|turn| with_png_chunk(&png, &png_chunk(b"eXIf", &exif(turn))));
    for file in turned.chain([jpeg_file((70, 50), waves)]) {
        let whole = load(&file);
        let part = load_with(&file, of(region, own_size(&[])));
        assert_near(part.pixels(), &cut(&whole, region), 3);
        assert_eq!(part.source_info(), whole.source_info());
    }
    // Here the decoder gave the whole picture.
    let part = render(painted((70, 50), waves), of(region, own_size(&[])));
    assert_eq!(part.pixels(), samples((17, 9), |x, y| waves(x + 21, y + 30)));
}

#[test]
fn a_shrunk_region_matches_the_shrunk_picture() {
    for file in [rgba_png((600, 400), waves), jpeg_file((600, 400), waves)] {
        let whole = load_with(&file, sized(120, 80, &[]));
        let part = load_with(&file, of(Region::new(205, 115, 200, 100), sized(40, 40, &[])));
        assert_near(part.pixels(), &cut(&whole, Region::new(41, 23, 40, 20)), 3);
    }
}

#[test]
fn a_region_is_clipped_to_the_picture_or_refused() {
    let file = rgba_png((70, 50), waves);
    assert_eq!(
        load_with(&file, of(Region::new(60, 0, u32::MAX, 5), own_size(&[]))).size(),
        Size::new(10, 5)
    );
    for region in [Region::new(70, 0, 5, 5), Region::new(0, 0, 0, 5)] {
        assert_fails(
            run(&request(&file, of(region, own_size(&[])))),
            ErrorKind::InvalidInput,
            "region",
        );
    }
}

#[test]
fn the_limits_count_what_is_held_and_not_what_is_stored() {
    for file in [rgba_png((400, 600), |_, _| RED), jpeg_file((400, 600), |_, _| RED)] {
        let within = |options, pixels| {
            load_within(&file, options, |limits| {
                limits.pixels = pixels;
                limits.decode_bytes = 400 << 10;
            })
        };
        assert_fails(within(own_size(&[]), 100_000), ErrorKind::Limit, "400x600");
        for options in [sized(30, 30, &[]), of(Region::new(300, 500, 40, 40), own_size(&[]))] {
            assert_near(&within(options.clone(), 100_000).unwrap().pixel(9, 9).unwrap(), &RED, 2);
            assert_fails(within(options, 50_000), ErrorKind::Limit, "stored pixels");
        }
    }
}

#[test]
fn a_crop_keeps_the_focal_point_as_near_its_middle_as_it_can() {
    for (x, left) in [(0.0, 0), (0.1, 0), (0.4, 30), (1.0, 80)] {
        for chain in [&[CenterCrop][..], &[RoundedCorners(0), CenterCrop]] {
            let mut options = sized(20, 20, chain);
            options.focal_point = Some((x, 0.0));
            let image = render(painted((100, 20), waves), options);
            assert_eq!(image.pixels(), samples((20, 20), |x, y| waves(x + left, y)));
        }
    }
}

#[test]
fn the_focal_point_is_on_the_upright_picture_and_turns_with_it() {
    for chain in
        [&[CenterCrop][..], &[Rotate(90.0), CenterCrop], &[Blur(0.0), Rotate(180.0), CenterCrop]]
    {
        // Upright, the red end is at the top.
        let mut stored = painted((100, 20), |x, _| if x < 20 { RED } else { BLUE });
        stored.orientation = Orientation::from_exif(6);
        let mut options = sized(20, 20, chain);
        options.focal_point = Some((0.5, 0.0));
        assert_eq!(pixels(&render(stored, options)), [RED; 400]);
    }
}
