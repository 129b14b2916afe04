use std::sync::Arc;
use std::time::Duration;

use alight::{Blend, Image, PixelFormat, Size, Transition};
use alight_test_server::{Gate, Server, eventually};
use iced::widget::{column, scrollable};
use iced::window::Id;
use iced::{Event, Length, window};
use image::codecs::gif::{GifEncoder, Repeat};
use image::{Delay, Frame, RgbaImage};

use crate::stage::*;

#[test]
fn the_placeholder_shows_until_the_picture_comes_at_the_size_laid_out() {
    let (gate, sizes) = (Gate::new(), Sizes::new());
    let held = gate.clone();
    let server = Server::start(move |x| _ = x.hold(&held).then(|| x.ok(&png(RED, 400, 400))));
    let widget = picture(Id::unique(), server.url("/")).width(60).height(40);
    let mut stage = Stage::new(
        widget
            .request(|r| r.placeholder(Image::solid(GREEN)).center_crop().listener(sizes.clone())),
    );
    assert_eq!([stage.colour_at(58, 38), stage.colour_at(62, 38)], [GREEN, WHITE]);
    gate.open();
    stage.await_colour(58, 38, RED);
    assert_eq!((sizes.all(), stage.colour_at(58, 42)), (vec![Size::new(60, 40)], WHITE));
}

#[test]
fn a_new_scale_loads_more_pixels_while_the_old_picture_stays() {
    let sizes = Sizes::new();
    let widget = picture(Id::unique(), png(RED, 400, 400)).width(50).height(50).zoom(1.5);
    let mut stage = Stage::new(widget.request(|r| r.listener(sizes.clone())));
    stage.await_colour(25, 25, RED);
    stage.0.simulate([Event::Window(window::Event::Rescaled(2.0))]);
    eventually(|| {
        assert_eq!(stage.colour_at(25, 25), RED);
        sizes.all().len() == 2
    });
    assert_eq!(sizes.all(), [Size::new(75, 75), Size::new(150, 150)]);
}

#[test]
fn a_picture_of_another_shape_fits_inside_in_any_pixel_format() {
    for format in [PixelFormat::Rgba8, PixelFormat::PremultipliedRgba8, PixelFormat::Rgb565] {
        let widget = picture(Id::unique(), png(BLUE, 400, 200));
        let mut stage = Stage::new(widget.request(|r| r.pixel_format(format)));
        stage.await_colour(50, 50, BLUE);
        assert_eq!([stage.colour_at(2, 27), stage.colour_at(2, 23)], [BLUE, WHITE]);
    }
}

#[test]
fn a_side_with_no_bound_is_as_long_as_the_other() {
    for height in [Length::Shrink, Length::Fill] {
        let widget = picture(Id::unique(), png(RED, 99, 99)).width(30).height(height);
        let mut stage = Stage::new(scrollable(column![widget]));
        stage.await_colour(15, 28, RED);
        assert_eq!(stage.colour_at(15, 32), WHITE);
    }
}

#[test]
fn a_failure_shows_the_error_picture_or_else_a_faint_frame() {
    let broken = || picture(Id::unique(), b"not a picture");
    Stage::new(broken().request(|r| r.error(Image::solid(BLUE)))).await_colour(50, 50, BLUE);
    let mut bare = Stage::new(broken());
    eventually(|| (200..255).contains(&bare.colour_at(50, 50)[0]));
}

/// Stays half-way, so that the test does not depend on the time.
struct HalfWay;

impl Transition for HalfWay {
    fn duration(&self) -> Duration {
        Duration::from_secs(3600)
    }

    fn blend(&self, _: f32) -> Blend {
        let mut blend = Blend::default();
        (blend.old_opacity, blend.new_opacity) = (1.0, 0.5);
        blend
    }
}

#[test]
fn a_transition_draws_the_picture_over_its_placeholder() {
    let widget = picture(Id::unique(), png(RED, 100, 100))
        .request(|r| r.placeholder(Image::solid(BLUE)).transition(Arc::new(HalfWay)));
    let mut stage = Stage::new(widget);
    eventually(|| matches!(stage.colour_at(50, 50), [120..=135, 0, 120..=135, 255]));
}

#[test]
fn an_animation_plays_and_a_stopped_host_holds_a_load() {
    let mut file = Vec::new();
    let mut encoder = GifEncoder::new(&mut file);
    encoder.set_repeat(Repeat::Finite(1)).unwrap();
    for colour in [RED, BLUE] {
        let delay = Delay::from_numer_denom_ms(30, 1);
        let frame = Frame::from_parts(RgbaImage::from_pixel(4, 4, colour.into()), 0, 0, delay);
        encoder.encode_frame(frame).unwrap();
    }
    drop(encoder);
    let (window, server) = (Id::unique(), Server::start(move |x| x.ok(&file)));
    let mut stage = Stage::new(picture(window, server.url("/")));
    alight_iced::host(Some(window)).stop();
    assert_eq!((stage.colour_at(50, 50), server.connections()), (WHITE, 0));
    alight_iced::host(Some(window)).start();
    stage.await_colour(50, 50, BLUE);
}
