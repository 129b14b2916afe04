//! A view in iced's simulator, and pictures to serve it.

use std::io::Cursor;
use std::sync::{Arc, Mutex, Once};

use alight::{Alight, Error, Image, RequestListener, Size, Source};
use alight_iced::Picture;
use alight_test_server::eventually;
use iced::{Element, Theme, window};
use iced_test::Simulator;
use image::{ImageFormat, RgbaImage};

pub(crate) const RED: [u8; 4] = [255, 0, 0, 255];
pub(crate) const GREEN: [u8; 4] = [0, 255, 0, 255];
pub(crate) const BLUE: [u8; 4] = [0, 0, 255, 255];
pub(crate) const WHITE: [u8; 4] = [255; 4];

pub(crate) fn png(colour: [u8; 4], width: u32, height: u32) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    RgbaImage::from_pixel(width, height, colour.into())
        .write_to(&mut file, ImageFormat::Png)
        .unwrap();
    file.into_inner()
}

/// A picture in a window that no other test has, from a loader with no disk cache.
pub(crate) fn picture(window: window::Id, source: impl Into<Source>) -> Picture {
    static SET_UP: Once = Once::new();
    SET_UP.call_once(|| _ = alight::init(Alight::builder()).unwrap());
    alight_iced::picture_in(window, source)
}

/// A window of 100 by 100 points.
pub(crate) struct Stage(pub(crate) Simulator<'static, ()>);

impl Stage {
    pub(crate) fn new(view: impl Into<Element<'static, ()>>) -> Self {
        Self(Simulator::with_size(iced::Settings::default(), (100.0, 100.0), view))
    }

    /// Draws a frame. The simulator gives its pixels, two to a point, only as a file.
    pub(crate) fn draw(&mut self) -> RgbaImage {
        let folder = tempfile::tempdir().unwrap();
        self.0.snapshot(&Theme::Light).unwrap().matches_image(folder.path().join("frame")).unwrap();
        image::open(folder.path().read_dir().unwrap().next().unwrap().unwrap().path())
            .unwrap()
            .into()
    }

    pub(crate) fn colour_at(&mut self, x: u32, y: u32) -> [u8; 4] {
        self.draw().get_pixel(x * 2, y * 2).0
    }

    #[track_caller]
    pub(crate) fn await_colour(&mut self, x: u32, y: u32, colour: [u8; 4]) {
        eventually(|| self.colour_at(x, y) == colour);
    }
}

/// The sizes of the pictures that a request was given.
#[derive(Default)]
pub(crate) struct Sizes(Mutex<Vec<Size>>);

impl Sizes {
    pub(crate) fn new() -> Arc<Self> {
        Arc::default()
    }

    pub(crate) fn all(&self) -> Vec<Size> {
        self.0.lock().unwrap().clone()
    }
}

impl RequestListener for Sizes {
    fn on_ready(&self, _: &Source, image: &Image, _: bool) -> bool {
        self.0.lock().unwrap().push(image.size());
        false
    }

    fn on_failed(&self, source: &Source, error: &Error, _: bool) -> bool {
        panic!("{source}: {error}")
    }
}
