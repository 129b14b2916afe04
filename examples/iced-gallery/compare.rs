//! Scrolls through photographs with alight's widget or iced's own, and prints what it cost.
//! It reads its memory from `/proc`, so it runs on Linux.

#[path = "../gallery/compare/meter.rs"]
mod meter;
#[path = "../gallery/compare/photos.rs"]
mod photos;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use alight::Alight;
use iced::widget::{Column, Row, image};
use iced::{ContentFit, Element, Task, window};

use crate::meter::Series;

const USAGE: &str = "usage: iced-compare alight|iced FOLDER-OF-JPEGS";
const PHOTOS: usize = 300;
/// A screen has this many rows, and a row as many pictures.
const SIDE: usize = 5;

/// A list that has widgets only for the rows on screen, since iced's own decodes every picture that it
/// lays out. It moves on by a row whenever the screen is full.
struct List {
    photos: Vec<PathBuf>,
    /// `None` for iced's own widget.
    loader: Option<&'static Alight>,
    top_row: usize,
    frames_here: u32,
    started: Instant,
    first_screen: Option<Duration>,
    frames: Series,
    last_frame: Duration,
}

impl List {
    fn view(&self) -> Element<'_, Instant> {
        let cell = |path: &PathBuf| match self.loader {
            Some(_) => alight_iced::picture(path)
                .request(|r| r.center_crop())
                .width(256)
                .height(160)
                .into(),
            None => image(path).content_fit(ContentFit::Cover).width(256).height(160).into(),
        };
        let rows = self.photos.chunks(SIDE).skip(self.top_row).take(SIDE);
        Column::from_iter(rows.map(|row| Row::from_iter(row.iter().map(cell)).into())).into()
    }

    /// Called after each frame.
    fn update(&mut self, _: Instant) -> Task<Instant> {
        let now = meter::thread_time();
        self.frames.push(now - std::mem::replace(&mut self.last_frame, now));
        self.frames_here += 1;
        let is_loading = self.loader.is_some_and(|loader| loader.statistics().jobs > 0);
        let has_begun = self.loader.is_none_or(|loader| loader.statistics().requests > 0);
        if self.frames_here < 3 || is_loading || !has_begun {
            return Task::none();
        }
        let first_screen = *self.first_screen.get_or_insert(self.started.elapsed());
        self.frames_here = 0;
        self.top_row += 1;
        if (self.top_row + SIDE) * SIDE <= PHOTOS {
            return Task::none();
        }
        println!("Peak memory: {} MiB", meter::peak_mebibytes());
        println!("First screen: {first_screen:.2?}");
        println!("All {PHOTOS}: {:.2?} of processor time", meter::process_time());
        println!("Whole frame: {}", self.frames.summary());
        iced::exit()
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [widget, folder] = &arguments[..] else { return Err(USAGE.into()) };
    let scratch = tempfile::tempdir()?;
    let photos = photos::link(Path::new(folder), PHOTOS, scratch.path())?;
    let loader = match widget.as_str() {
        "alight" => {
            let builder = Alight::builder().desktop("alight-compare")?;
            Some(alight::init(builder.disk_cache_dir(scratch.path()))?)
        }
        "iced" => None,
        _ => return Err(USAGE.into()),
    };
    let boot = move || {
        let list = List {
            photos: photos.clone(),
            loader,
            top_row: 0,
            frames_here: 0,
            started: Instant::now(),
            first_screen: None,
            frames: Series::default(),
            last_frame: meter::thread_time(),
        };
        (list, alight_iced::follow_windows())
    };
    let application = iced::application(boot, List::update, List::view);
    Ok(application.subscription(|_| window::frames()).window_size((1280, 800)).run()?)
}
