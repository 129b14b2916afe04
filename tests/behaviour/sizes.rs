use std::sync::Arc;

use alight::testing::{RecordingTarget, Reply};
use alight::{
    Binding, Downsample, Error, ErrorKind, Image, PixelFormat, Request, Size, Slot, Target,
    TargetSize, Transform, Transformation,
};
use image::{Rgba, RgbaImage};

use crate::support::pictures::{encode_png, number, png};
use crate::support::screen::Screen;

/// The size that a 40x30 picture comes out at.
fn size_of(change: impl FnOnce(Request) -> Request) -> String {
    let screen = Screen::new();
    screen.finish(change(screen.served(1))).unwrap().size().to_string()
}

#[test]
fn with_no_transformation_a_picture_fits_inside_and_is_never_enlarged() {
    assert_eq!(size_of(|r| r), "40x30");
    assert_eq!(size_of(|r| r.size(10, 10)), "10x8");
    assert_eq!(size_of(|r| r.size(100, 100)), "40x30");
}

#[test]
fn each_transformation_gives_its_size() {
    assert_eq!(size_of(|r| r.size(100, 50).center_crop()), "100x50");
    assert_eq!(size_of(|r| r.size(100, 100).fit_center()), "100x75");
    assert_eq!(size_of(|r| r.size(100, 100).center_inside()), "40x30");
    assert_eq!(size_of(|r| r.size(20, 20).center_inside()), "20x15");
    assert_eq!(size_of(|r| r.size(100, 24).circle_crop()), "24x24");
    assert_eq!(size_of(|r| r.transform(Transform::RoundedCorners(4))), "40x30");
    assert_eq!(size_of(|r| r.transform(Transform::Blur(2.0))), "40x30");
    assert_eq!(size_of(|r| r.size(15, 20).transform(Transform::Rotate(90.0))), "15x20");
}

#[test]
fn each_downsample_strategy_gives_its_size() {
    use Downsample::{AtLeast, AtMost, CenterInside, CenterOutside, FitCenter, None};
    let sizes = [CenterInside, FitCenter, CenterOutside, AtLeast, AtMost, None]
        .map(|way| size_of(|r| r.size(12, 12).downsample(way)));
    assert_eq!(sizes, ["12x9", "12x9", "16x12", "20x15", "10x8", "40x30"]);
}

#[test]
fn a_later_transformation_replaces_an_earlier_and_a_chain_runs_in_order() {
    assert_eq!(size_of(|r| r.size(20, 10).center_crop().fit_center()), "13x10");
    assert_eq!(size_of(|r| r.size(20, 10).center_crop().then(Transform::Rotate(90.0))), "10x20");
    assert_eq!(
        size_of(|r| r.size(20, 10).transforms([Transform::Rotate(90.0), Transform::CenterCrop])),
        "20x10"
    );
}

#[test]
fn a_circle_is_cut_from_a_picture_decoded_large_enough_to_cover_it() {
    let screen = Screen::new();
    let stripes =
        RgbaImage::from_fn(200, 20, |_, y| Rgba([if y % 2 == 0 { 255 } else { 0 }, 0, 0, 255]));
    let circle = screen
        .finish(screen.manager().load(encode_png(&stripes)).size(20, 20).circle_crop())
        .unwrap();
    assert_eq!(
        [circle.pixel(10, 10), circle.pixel(10, 11)],
        [Some([255, 0, 0, 255]), Some([0, 0, 0, 255])]
    );
    assert_eq!(circle.pixel(0, 0).unwrap()[3], 0);
}

#[test]
fn the_multiplier_scales_each_side_rounding_half_up_but_not_the_original_size() {
    assert_eq!(size_of(|r| r.size(25, 5).size_multiplier(0.7).center_crop()), "18x4");
    assert_eq!(size_of(|r| r.size_multiplier(0.5)), "40x30");
}

#[test]
fn a_size_that_cannot_be_is_an_error() {
    let screen = Screen::new();
    for request in [
        screen.served(1).size(0, 5),
        screen.served(1).size_multiplier(1.5),
        screen.served(1).size_multiplier(f32::NAN),
    ] {
        assert_eq!(screen.finish(request).unwrap_err().kind(), ErrorKind::InvalidInput);
    }
}

#[test]
fn a_request_waits_for_the_targets_size_unless_it_has_its_own() {
    let (screen, target) = (Screen::new(), RecordingTarget::new());
    target.binding().set_size(TargetSize::Unknown);
    screen.served(1).into_target(&target);
    assert_eq!((screen.heard(&target), screen.fetched()), (vec!["started"], vec![]));
    target.binding().set_size((20, 20));
    assert_eq!((screen.heard(&target), target.shown().unwrap().width()), (vec!["ready"], 20));

    let slot = Slot::with_size(TargetSize::Unknown);
    for (request, width) in
        [(screen.served(1).size(8, 8), 8), (screen.served(1).original_size(), 40)]
    {
        request.into_target(&slot);
        screen.settle();
        assert_eq!(slot.image().unwrap().width(), width);
    }
}

#[test]
fn a_request_follows_a_target_whose_size_changed_and_keeps_its_picture_meanwhile() {
    let (screen, target) = (Screen::new(), RecordingTarget::new());
    target.binding().set_size((10, 10));
    screen.served(1).into_target(&target);
    screen.heard(&target);
    target.binding().set_size((20, 20));
    screen.served(1).into_target(&target);
    assert_eq!(target.shown().unwrap().width(), 10);
    screen.settle();
    assert_eq!(target.shown().unwrap().width(), 20);
    assert!(target.take_names().iter().all(|&name| name == "ready"));
}

#[test]
fn a_targets_own_transformation_applies_unless_the_request_replaces_it() {
    struct Cropping(Binding, Arc<RecordingTarget>);
    impl Target for Cropping {
        fn binding(&self) -> &Binding {
            &self.0
        }
        fn show(&self, image: Option<Image>) {
            self.1.show(image);
        }
        fn default_transform(&self) -> Option<Transform> {
            Some(Transform::CenterCrop)
        }
    }
    let (screen, view) = (Screen::new(), RecordingTarget::new());
    let target: Arc<dyn Target> = Arc::new(Cropping(Binding::with_size((20, 20)), view.clone()));
    let shown = |request: Request| {
        request.into_target(&target);
        screen.settle();
        view.shown().unwrap()
    };
    let (rounded, turn) = (Transform::RoundedCorners(6), Transform::Rotate(90.0));
    assert_eq!(shown(screen.served(1)).height(), 20);
    assert_eq!(shown(screen.served(1).transforms([])).height(), 15);
    assert_eq!(shown(screen.served(1).transform(rounded.clone())).height(), 15);

    assert_eq!(shown(screen.served(1).then(Transform::FitCenter)).height(), 15);

    // Other steps that are only added keep it, and are not cut off by it.
    for request in [screen.served(1), screen.served(1).then(turn)] {
        let image = shown(request.size(20, 16).then(rounded.clone()));
        assert_eq!((image.size(), image.pixel(0, 0).unwrap()[3]), (Size::new(20, 16), 0));
    }
}

#[test]
fn a_transformation_of_ones_own_is_cached_by_its_key() {
    struct Paint(u8);
    impl Transformation for Paint {
        fn cache_key(&self) -> String {
            format!("paint-{}", self.0)
        }
        fn transform(&self, image: Image, _: alight::TransformContext<'_>) -> Result<Image, Error> {
            Image::new(image.size(), PixelFormat::Rgba8, vec![self.0; image.pixels().len()])
        }
    }
    let screen = Screen::new();
    let painted = [5, 6, 5].map(|value| {
        screen
            .finish(screen.scripted(1, Reply::bytes(png(1, 4, 4))).transform(Paint(value)))
            .unwrap()
    });
    assert_eq!(painted.each_ref().map(number), [5, 6, 5]);
    assert!(painted[0].ptr_eq(&painted[2]));
}
