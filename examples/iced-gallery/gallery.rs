//! A scrolling grid of the URLs and files on the command line, or of pictures that it serves itself.

#[path = "../gallery/src/samples/mod.rs"]
mod samples;

use std::error::Error;

use alight::{Alight, Image, Source, Transform};
use iced::widget::{Row, column, scrollable, text};
use iced::{Element, Fill, Theme};

const SAMPLES: usize = 2_000;
const GREY: [u8; 4] = [58, 60, 66, 255];
const BROKEN: [u8; 4] = [96, 48, 48, 255];

/// The application has no state for its pictures, and no message.
struct Gallery {
    sources: Vec<Source>,
}

impl Gallery {
    fn view(&self) -> Element<'_, ()> {
        let tiles = Row::from_iter(self.sources.iter().map(tile)).spacing(12).wrap();
        let title = text(format!("{} pictures", self.sources.len())).size(22);
        let grid = scrollable(tiles).width(Fill).height(Fill);
        column![title, grid].spacing(12).padding(16).into()
    }
}

fn tile(source: &Source) -> Element<'_, ()> {
    alight_iced::picture(source)
        .request(|request| {
            let shape = request.center_crop().then(Transform::RoundedCorners(10));
            shape.placeholder(Image::solid(GREY)).error(Image::solid(BROKEN)).cross_fade()
        })
        .width(236)
        .height(160)
        .into()
}

fn main() -> Result<(), Box<dyn Error>> {
    alight::init(Alight::builder().desktop("alight-gallery")?)?;
    let mut sources: Vec<Source> =
        std::env::args().skip(1).map(|text| Source::parse(&text)).collect();
    let server = sources.is_empty().then(samples::serve);
    if let Some(server) = &server {
        sources.extend((0..SAMPLES).map(|number| Source::url(server.url(&format!("/{number}")))));
    }
    let boot = move || (Gallery { sources: sources.clone() }, alight_iced::follow_windows());
    let application = iced::application(boot, |_: &mut Gallery, ()| {}, Gallery::view);
    Ok(application.title("alight gallery").theme(Theme::Dark).window_size((1040, 760)).run()?)
}
