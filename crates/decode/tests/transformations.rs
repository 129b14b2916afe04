//! The built-in transformations, users' own, and chains of them.

use alight_core::Transform::*;
use alight_core::{
    Error, ErrorKind, Image, Limits, Orientation, PixelFormat, Renderer, Size, TransformContext,
    Transformation,
};
use alight_decode::DefaultRenderer;

use crate::loading::*;

struct Custom(fn(Image, Option<Size>) -> Result<Image, Error>);

impl Transformation for Custom {
    fn cache_key(&self) -> String {
        "custom".into()
    }

    fn transform(&self, image: Image, context: TransformContext<'_>) -> Result<Image, Error> {
        self.0(image, context.size())
    }
}

#[test]
fn a_centre_crop_keeps_the_middle_pixels_exactly() {
    for (width, left) in [(60, 20), (61, 20)] {
        let image = render(painted((width, 20), waves), sized(20, 20, &[CenterCrop]));
        assert_eq!(image.pixels(), samples((20, 20), |x, y| waves(x + left, y)));
    }
}

#[test]
fn a_sliver_is_cropped_without_being_enlarged_whole() {
    // Enlarged first, it would have 2.5 billion pixels.
    let sliver = || painted((60_000, 1), |x, _| if x.abs_diff(30_000) < 9 { GREEN } else { RED });
    for chain in [&[CenterCrop][..], &[Rotate(90.0), CenterCrop], &[CircleCrop]] {
        let image = render(sliver(), sized(200, 200, chain));
        assert_eq!((image.size(), image.pixel(100, 5)), (Size::new(200, 200), Some(GREEN)));
    }
}

#[test]
fn fit_centre_enlarges_and_centre_inside_does_not() {
    let size = |chain: &[_]| render(painted((20, 10), waves), sized(50, 50, chain)).size();
    assert_eq!(size(&[FitCenter]), Size::new(50, 25));
    assert_eq!(size(&[CenterInside]), Size::new(20, 10));
    assert_eq!(size(&[CenterInside, Blur(1.0), CenterCrop]), Size::new(50, 50));
}

#[test]
fn a_circle_has_the_area_of_one_and_a_smooth_edge() {
    for side in [40, 41] {
        let image = render(painted((90, 50), |_, _| RED), sized(70, side, &[CircleCrop]));
        assert_eq!(image.size(), Size::new(side, side));
        let area: f64 = pixels(&image).iter().map(|pixel| f64::from(pixel[3]) / 255.0).sum();
        assert!((area - f64::from(side * side) * std::f64::consts::FRAC_PI_4).abs() < 3.0);
        assert!(pixels(&image).iter().any(|pixel| matches!(pixel, [255, 0, 0, 100..150])));
    }
}

#[test]
fn rounded_corners_cut_only_the_corners() {
    let image = render(painted((30, 20), |_, _| RED), own_size(&[RoundedCorners(6)]));
    for (x, y) in [(0, 0), (29, 0), (0, 19), (29, 19)] {
        assert_eq!(image.pixel(x, y), Some(CLEAR));
    }
    for (x, y) in [(6, 0), (23, 19), (0, 6), (29, 13), (3, 3)] {
        assert_eq!(image.pixel(x, y), Some(RED));
    }
}

#[test]
fn a_quarter_turn_is_clockwise_and_exact() {
    let wanted = samples((21, 40), |x, y| waves(y, 20 - x));
    for degrees in [90.0, -270.0, 450.0] {
        assert_eq!(render(painted((40, 21), waves), own_size(&[Rotate(degrees)])).pixels(), wanted);
    }
}

#[test]
fn folded_steps_give_what_separate_steps_give() {
    let apart = Custom(|image, _| Ok(image)).into();
    for (exif, degrees) in (1..=8).flat_map(|exif| [90.0, 180.0, 270.0].map(|turn| (exif, turn))) {
        let run = |chain: &[_]| {
            let mut decoded = painted((30, 30), waves);
            decoded.orientation = Orientation::from_exif(exif);
            render(decoded, sized(30, 12, chain)).pixels().to_vec()
        };
        let folded = run(&[Rotate(degrees), CenterCrop]);
        assert_eq!(folded, run(&[Clone::clone(&apart), Rotate(degrees), CenterCrop]));
    }
}

#[test]
fn any_other_angle_grows_the_picture_over_a_transparent_ground() {
    let halves = painted((40, 20), |x, _| if x < 20 { RED } else { BLUE });
    let image = render(halves, own_size(&[Rotate(30.0)]));
    assert_eq!(image.size(), Size::new(45, 37));
    let seen = [(10, 11), (34, 25), (42, 2), (2, 34)].map(|(x, y)| image.pixel(x, y).unwrap());
    assert_eq!(seen, [RED, BLUE, CLEAR, CLEAR]);
}

#[test]
fn a_blur_spreads_an_edge_by_its_standard_deviation() {
    for sigma in [1.0, 4.0, 9.0] {
        let edge = painted((100, 8), |x, _| if x < 50 { [0, 0, 0, 255] } else { RED });
        let image = render(edge, own_size(&[Blur(sigma)]));
        let row = &pixels(&image)[..100];
        let slope = |x: usize| (f32::from(row[x][0]) - f32::from(row[x - 1][0])) / 255.0;
        let variance: f32 = (1..100).map(|x| slope(x) * (x as f32 - 50.0).powi(2)).sum();
        assert!((variance.sqrt() / sigma - 1.0).abs() < 0.12, "{sigma} gave {}", variance.sqrt());
        assert!(pixels(&image).iter().all(|pixel| pixel[3] == 255));
    }
}

#[test]
fn a_blur_of_any_amount_keeps_hidden_colours_hidden() {
    for sigma in [0.5, 3.0, f32::MAX] {
        let dot = painted((9, 3), |x, _| if x < 5 { RED } else { [0, 255, 0, 0] });
        let image = render(dot, own_size(&[Blur(sigma)]));
        assert!(matches!(image.pixel(5, 1), Some([250..=255, 0, 0, 1..=254])), "{sigma}");
    }
}

#[test]
fn parameters_that_mean_nothing_are_refused() {
    for transform in [Blur(f32::NAN), Blur(-1.0), Rotate(f32::NAN), Rotate(f32::INFINITY)] {
        let result = try_render(painted((2, 2), waves), own_size(&[transform]));
        assert_fails(result, ErrorKind::InvalidInput, "finite");
    }
}

#[test]
fn a_custom_step_runs_in_its_place_on_straight_pixels() {
    let corner = Custom(|image, wanted| {
        assert_eq!((image.pixel_format(), wanted), (PixelFormat::Rgba8, Some(Size::new(8, 8))));
        assert_eq!(image.pixel(0, 0), Some(CLEAR));
        Ok(Image::solid(image.pixel(4, 4).unwrap()))
    });
    let mut options = sized(8, 8, &[CircleCrop, corner.into(), FitCenter]);
    options.pixel_format = PixelFormat::PremultipliedRgba8;
    let image = render(painted((20, 20), |_, _| [255, 0, 0, 100]), options);
    assert_eq!(pixels(&image), [[100, 0, 0, 100]; 64]);
}

#[test]
fn a_custom_step_is_held_to_the_decodes_limits() {
    struct Greedy;
    impl Transformation for Greedy {
        fn cache_key(&self) -> String {
            "greedy".into()
        }

        fn transform(&self, image: Image, context: TransformContext<'_>) -> Result<Image, Error> {
            context.check_cancelled()?;
            context.reserve(context.limits().decode_bytes + 1).map(|()| image)
        }
    }
    let result = try_render(painted((1, 1), waves), own_size(&[Greedy.into()]));
    assert_fails(result, ErrorKind::Limit, "limit");
}

#[test]
fn a_custom_step_can_fail_the_load() {
    let run = |step| try_render(painted((1, 1), waves), own_size(&[Custom(step).into()]));
    assert_fails(
        run(|_, _| Err(Error::new(ErrorKind::Other, "no face"))),
        ErrorKind::Other,
        "face",
    );
    let narrow = run(|image, _| Image::new(image.size(), PixelFormat::Rgb565, vec![0; 2]));
    assert_fails(narrow, ErrorKind::InvalidInput, "Rgb565");
}

#[test]
fn steps_before_a_crop_do_not_enlarge_a_strip_whole() {
    let chains = [
        vec![Blur(10.0), CenterCrop],
        vec![RoundedCorners(40), CircleCrop],
        vec![Blur(3.0), Rotate(90.0), CenterCrop],
        vec![Rotate(0.01), CenterCrop],
        vec![Rotate(30.0), Blur(0.1), CenterCrop],
        vec![Custom(|image, _| Ok(image)).into(), CenterCrop],
    ];
    for chain in chains {
        let strip = painted((5, 5839), |_, y| if y.abs_diff(2919) < 50 { GREEN } else { RED });
        let mut limits = Limits::default();
        limits.decode_bytes = 16 << 20;
        let request = request(&[], sized(750, 750, &chain)).with_limits(limits);
        let image = DefaultRenderer::default().render(strip, &request).unwrap();
        assert_eq!(image.size(), Size::new(750, 750));
        let [red, green, _, alpha] = image.pixel(375, 375).unwrap();
        assert!(red < 8 && green > 247 && alpha > 50, "{chain:?}: {red} {green} {alpha}");
    }
}

#[test]
fn a_blur_before_a_crop_is_as_wide_on_a_strip_as_on_a_square() {
    let blurred = |height: u32| {
        let edge = painted((6, height), |x, _| if x < 3 { GREEN } else { RED });
        render(edge, sized(300, 300, &[Blur(50.0), CenterCrop]))
    };
    assert_near(blurred(2000).pixels(), blurred(6).pixels(), 16);
}

#[test]
fn only_a_result_with_no_transparency_is_narrowed_on_request() {
    let format = |colour: Rgba, chain: &[alight_core::Transform]| {
        let mut options = own_size(chain);
        options.rgb565_if_opaque = true;
        render(painted((8, 8), |_, _| colour), options).pixel_format()
    };
    assert_eq!(format(RED, &[]), PixelFormat::Rgb565);
    assert_eq!(format([255, 0, 0, 254], &[]), PixelFormat::Rgba8);
    assert_eq!(format(RED, &[CircleCrop]), PixelFormat::Rgba8);
}
