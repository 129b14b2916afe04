//! Sizes, orientation, pixel formats and the memory that they take.

use std::f64::consts::PI;
use std::sync::{Arc, Mutex};

use alight_core::{
    BufferPool, Decoded, Downsample, ErrorKind, Layout, Orientation, PixelFormat, Renderer, Size,
    Transform,
};
use alight_decode::DefaultRenderer;

use crate::loading::*;

#[test]
fn a_picture_fits_inside_and_grows_only_when_asked() {
    let size = |options| render(painted((90, 60), waves), options).size();
    assert_eq!(size(sized(30, 30, &[])), Size::new(30, 20));
    assert_eq!(size(sized(180, 180, &[])), Size::new(90, 60));
    let mut covering = sized(180, 180, &[]);
    covering.downsample = Some(Downsample::CenterOutside);
    assert_eq!(size(covering), Size::new(270, 180));
}

#[test]
fn nothing_is_copied_when_nothing_is_to_be_done() {
    let decoded = painted((20, 10), waves);
    let address = decoded.pixels.as_ptr();
    let idle = [Transform::CenterCrop, Transform::Blur(0.0), Transform::Rotate(360.0)];
    assert_eq!(render(decoded, sized(20, 10, &idle)).pixels().as_ptr(), address);
}

#[test]
fn every_layout_gives_the_same_colour_at_every_scale() {
    let layouts: [(Layout, &[u8], Rgba); 6] = [
        (Layout::Grey, &[77], [77, 77, 77, 255]),
        (Layout::Rgb, &[10, 120, 250], [10, 120, 250, 255]),
        (Layout::Rgba, &[255, 0, 255, 51], [255, 0, 255, 51]),
        (Layout::OpaqueRgba, &[10, 120, 250, 255], [10, 120, 250, 255]),
        (Layout::PremultipliedRgba, &[51, 0, 51, 51], [255, 0, 255, 51]),
        (Layout::Cmyk, &[255, 0, 102, 51], [0, 204, 122, 255]),
    ];
    for (layout, stored, shown) in layouts {
        for side in [1, 4, 30, 67, 100] {
            let decoded = Decoded::new(Size::new(67, 67), layout, stored.repeat(67 * 67));
            let image = render(decoded, sized(side, side, &[Transform::FitCenter]));
            assert_eq!(pixels(&image), vec![shown; (side * side) as usize], "{layout:?} {side}");
        }
    }
}

#[test]
fn hidden_colours_do_not_bleed_into_visible_ones() {
    for side in [5, 40] {
        let stripes = painted((100, 100), |x, _| if x % 2 == 0 { RED } else { [0, 255, 0, 0] });
        let image = render(stripes, sized(side, side, &[]));
        assert_near(&image.pixel(2, 2).unwrap(), &[255, 0, 0, 128], 3);
    }
}

#[test]
fn premultiplied_colours_never_pass_their_alpha() {
    let mut options = sized(60, 60, &[Transform::FitCenter]);
    options.pixel_format = PixelFormat::PremultipliedRgba8;
    let edge = painted((8, 8), |x, _| if x < 4 { [255, 255, 255, 128] } else { [0, 0, 0, 255] });
    assert!(pixels(&render(edge, options)).iter().all(|pixel| pixel[0] <= pixel[3]));
}

#[test]
fn a_partly_filled_last_column_is_not_stretched_over_the_picture() {
    let mut decoded = painted((41, 4), |x, _| [(x * 6) as u8, 0, 0, 255]);
    (decoded.source_size, decoded.extent) = (Size::new(321, 32), Some((40.125, 4.0)));
    let image = render(decoded, sized(20, 20, &[]));
    // The centre of column 17 lies at 35.1 stored pixels; in all 41 it would lie at 35.9.
    assert_near(&image.pixel(17, 0).unwrap(), &[208, 0, 0, 255], 1);
}

#[test]
fn each_orientation_comes_out_upright() {
    let upright: [[u8; 6]; 8] = [
        [1, 2, 3, 4, 5, 6],
        [3, 2, 1, 6, 5, 4],
        [6, 5, 4, 3, 2, 1],
        [4, 5, 6, 1, 2, 3],
        [1, 4, 2, 5, 3, 6],
        [4, 1, 5, 2, 6, 3],
        [6, 3, 5, 2, 4, 1],
        [3, 6, 2, 5, 1, 4],
    ];
    for (exif, wanted) in (1..).zip(upright) {
        let mut decoded = Decoded::new(Size::new(3, 2), Layout::Grey, vec![1, 2, 3, 4, 5, 6]);
        decoded.orientation = Orientation::from_exif(exif);
        let image = render(decoded, own_size(&[]));
        assert_eq!(image.width(), if exif < 5 { 3 } else { 2 });
        assert!(pixels(&image).iter().map(|pixel| pixel[0]).eq(wanted), "orientation {exif}");
    }
}

#[test]
fn the_wanted_size_is_that_of_the_upright_picture() {
    let mut decoded = painted((120, 60), |x, _| if x < 60 { RED } else { BLUE });
    decoded.orientation = Orientation::from_exif(6);
    let image = render(decoded, sized(100, 40, &[]));
    assert_eq!(image.size(), Size::new(20, 40));
    assert_eq!([image.pixel(9, 3), image.pixel(9, 36)], [Some(RED), Some(BLUE)]);
}

#[test]
fn each_pixel_format_has_its_own_bytes() {
    let bytes = |format| {
        let mut options = own_size(&[]);
        options.pixel_format = format;
        render(painted((1, 1), |_, _| [255, 100, 0, 128]), options).pixels().to_vec()
    };
    assert_eq!(bytes(PixelFormat::Rgba8), [255, 100, 0, 128]);
    assert_eq!(bytes(PixelFormat::PremultipliedRgba8), [128, 50, 0, 128]);
    assert_eq!(bytes(PixelFormat::Rgb565), (16_u16 << 11 | 12 << 5).to_le_bytes());
}

#[test]
fn a_result_past_the_limits_is_refused() {
    let grown = |width, height| {
        try_render(painted((1, 1), waves), sized(width, height, &[Transform::CenterCrop]))
    };
    assert_fails(grown(60_000, 60_000), ErrorKind::Limit, "limit");
    assert_fails(grown(5_000_000, 1), ErrorKind::Limit, "limit");
}

#[derive(Default)]
struct Shelf(Mutex<Vec<Vec<u8>>>);

impl BufferPool for Shelf {
    fn take(&self, capacity: usize) -> Option<Vec<u8>> {
        self.0.lock().unwrap().pop_if(|kept| kept.capacity() >= capacity)
    }

    fn give(&self, buffer: Vec<u8>) {
        self.0.lock().unwrap().push(buffer);
    }

    fn set_capacity(&self, _: usize) {}

    fn trim_to(&self, _: usize) {}

    fn bytes(&self) -> usize {
        self.0.lock().unwrap().iter().map(Vec::capacity).sum()
    }
}

#[test]
fn a_result_is_drawn_in_a_pooled_buffer_and_gives_it_back() {
    let shelf = Arc::new(Shelf::default());
    shelf.give(vec![9; 400]);
    let request = request(&[], sized(10, 10, &[])).with_pool(shelf.clone());
    let image = DefaultRenderer::default().render(painted((30, 30), waves), &request).unwrap();
    assert_eq!(shelf.bytes(), 0);
    drop(image);
    assert_eq!(shelf.bytes(), 400);
}

/// Lanczos' filter of three lobes along one axis, in floating point.
fn exact_lanczos(line: &[f64], results: usize) -> Vec<f64> {
    let sinc = |x: f64| if x == 0.0 { 1.0 } else { (PI * x).sin() / (PI * x) };
    let step = line.len() as f64 / results as f64;
    let result = |index: usize| {
        let weight = |at: usize| {
            let x = (at as f64 + 0.5 - (index as f64 + 0.5) * step) / step.max(1.0);
            if x.abs() < 3.0 { sinc(x) * sinc(x / 3.0) } else { 0.0 }
        };
        let sum: f64 = line.iter().enumerate().map(|(at, level)| level * weight(at)).sum();
        (sum / (0..line.len()).map(weight).sum::<f64>()).clamp(0.0, 255.0)
    };
    (0..results).map(result).collect()
}

#[test]
fn a_resize_is_within_a_level_of_exact_arithmetic_for_any_shape_and_layout() {
    let mut random = fastrand::Rng::with_seed(3);
    for layout in [Layout::Grey, Layout::Rgb, Layout::OpaqueRgba].repeat(6) {
        let (width, height) = (random.usize(1..90), random.usize(1..90));
        let channels = layout.bytes_per_pixel();
        let level = |at: usize| if at % channels == 3 { 255 } else { random.u8(..) };
        let levels: Vec<u8> = (0..width * height * channels).map(level).collect();
        let side = random.u32(25..110);
        let decoded = Decoded::new(Size::new(width as u32, height as u32), layout, levels.clone());
        let image = render(decoded, sized(side, side, &[Transform::FitCenter]));
        for channel in 0..4 {
            let source = |x: usize, y: usize| match channel {
                3 => 255.0,
                _ => f64::from(levels[(y * width + x) * channels + channel % channels]),
            };
            let column = |x| Vec::from_iter((0..height).map(|y| source(x, y)));
            let columns = Vec::from_iter(
                (0..width).map(|x| exact_lanczos(&column(x), image.height() as usize)),
            );
            for (y, row) in pixels(&image).chunks(image.width() as usize).enumerate() {
                let line = Vec::from_iter(columns.iter().map(|column| column[y]));
                for (pixel, exact) in row.iter().zip(exact_lanczos(&line, row.len())) {
                    let error = (f64::from(pixel[channel]) - exact).abs();
                    assert!(
                        error < if channel == 3 { 0.1 } else { 1.5 },
                        "{layout:?} to {side}: {error}"
                    );
                }
            }
        }
    }
}
