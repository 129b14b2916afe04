//! Loaders over each HTTP client, and pictures to serve them.

use std::fs;
use std::io::Cursor;
use std::path::{Path, PathBuf};

use alight::{Alight, Builder, Error, HttpClient, Image, Request};
use alight_test_server::PATIENCE;
use image::{ImageFormat, RgbImage};
use tempfile::TempDir;

/// One HTTP client and one cache folder.
pub(crate) struct App {
    pub(crate) client: HttpClient,
    pub(crate) dir: TempDir,
}

/// One for each client that is built in.
pub(crate) fn apps() -> impl Iterator<Item = App> {
    let clients = [
        (cfg!(feature = "reqwest"), HttpClient::Reqwest),
        (cfg!(feature = "ureq"), HttpClient::Ureq),
    ];
    clients.into_iter().filter(|(is_on, _)| *is_on).map(|(_, client)| {
        println!("over {client:?}");
        App { client, dir: tempfile::tempdir().unwrap() }
    })
}

impl App {
    pub(crate) fn builder(&self) -> Builder {
        Alight::builder().http_client(self.client.clone()).disk_cache_dir(self.dir.path())
    }

    pub(crate) fn start(&self) -> Alight {
        self.builder().build().unwrap()
    }

    /// One load in a run of its own, so that only the disk remembers it.
    pub(crate) fn once(
        &self,
        url: &str,
        options: impl FnOnce(Request) -> Request,
    ) -> Result<Image, Error> {
        let alight = self.start();
        let outcome = options(alight.application().load(url)).wait_timeout(PATIENCE);
        alight.flush().wait().unwrap();
        outcome
    }

    pub(crate) fn files(&self) -> Vec<PathBuf> {
        files_below(self.dir.path())
    }
}

pub(crate) fn files_below(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(children) => children.flat_map(|child| files_below(&child.unwrap().path())).collect(),
        Err(_) => vec![path.into()],
    }
}

pub(crate) fn load(alight: &Alight, url: &str) -> Result<Image, Error> {
    alight.application().load(url).wait_timeout(PATIENCE)
}

pub(crate) fn small(request: Request) -> Request {
    request.size(20, 20)
}

/// 80 by 80. Red is its number and the rest is noise, so that any foreign byte shows.
fn pixels(number: u8) -> RgbImage {
    let mut random = fastrand::Rng::with_seed(number.into());
    RgbImage::from_fn(80, 80, |_, _| [number, random.u8(..), random.u8(..)].into())
}

pub(crate) fn encoded(number: u8, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    pixels(number).write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

pub(crate) fn png(number: u8) -> Vec<u8> {
    encoded(number, ImageFormat::Png)
}

/// Which picture was loaded. At full size every pixel must be right.
#[track_caller]
pub(crate) fn number(outcome: Result<Image, Error>) -> u8 {
    let image = outcome.unwrap();
    let number = image.pixels()[0];
    if image.width() == 80 {
        assert!(image.pixels() == image::DynamicImage::from(pixels(number)).to_rgba8().as_raw());
    }
    number
}
