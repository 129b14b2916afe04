//! A grid of slots, as a UI would have, and its contact sheet.

use std::collections::BTreeMap;
use std::io::IsTerminal;
use std::path::Path;
use std::time::Duration;

use alight::{Alight, Error, Image, Origin, RequestManager, Slot, SlotStatus, Source, Transform};
use image::{Rgba, RgbaImage, imageops};

use crate::Failure;

const CELL: (u32, u32) = (240, 160);
const GAP: u32 = 8;

pub(crate) struct Grid(Vec<Slot>);

impl Grid {
    pub(crate) fn new(manager: &RequestManager, sources: &[Source]) -> Self {
        let (grey, red) = (Image::solid([70, 74, 84, 255]), Image::solid([150, 50, 50, 255]));
        let bind = |source: &Source| {
            let cell = Slot::with_size(CELL);
            let request = manager.load(source).placeholder(grey.clone()).error(red.clone());
            request
                .animate(false)
                .center_crop()
                .then(Transform::RoundedCorners(10))
                .into_target(&cell);
            cell
        };
        Self(sources.iter().map(bind).collect())
    }

    pub(crate) fn ready(&self) -> usize {
        self.0.iter().filter(|cell| matches!(cell.status(), SlotStatus::Ready)).count()
    }

    pub(crate) fn is_at_rest(&self) -> bool {
        !self.0.iter().any(|cell| matches!(cell.status(), SlotStatus::Loading))
    }

    /// Reads the cells each frame, as a UI does, and draws their progress until `is_done`.
    pub(crate) fn watch(&self, alight: &Alight, is_done: impl Fn(&Self) -> bool) {
        let draws = std::io::stderr().is_terminal();
        while !is_done(self) && !self.is_at_rest() {
            if draws {
                let cells: String = self.0.iter().take(60).map(symbol).collect();
                eprint!("\r  [{cells}] {} KiB", alight.statistics().bytes_fetched / 1024);
            }
            std::thread::sleep(Duration::from_millis(16));
        }
        if draws {
            eprint!("\r\x1b[K");
        }
    }

    pub(crate) fn states(&self) -> impl Iterator<Item = Result<Origin, Error>> {
        self.0.iter().map(|cell| match (cell.status(), cell.image()) {
            (SlotStatus::Ready, Some(image)) => Ok(image.origin()),
            (SlotStatus::Failed(error), _) => Err(error),
            _ => Err(Error::cancelled()),
        })
    }

    /// Such as "3 loading, 9 remote".
    pub(crate) fn summary(&self) -> String {
        let mut counts = BTreeMap::<String, usize>::new();
        for (cell, state) in self.0.iter().zip(self.states()) {
            let name = match (state, cell.status()) {
                (Ok(origin), _) => format!("from {origin}"),
                (_, SlotStatus::Loading) => "loading".into(),
                (_, SlotStatus::Paused) => "paused".into(),
                (_, SlotStatus::Failed(_)) => "failed".into(),
                _ => "cleared".into(),
            };
            *counts.entry(name).or_default() += 1;
        }
        counts.iter().map(|(name, count)| format!("{count} {name}")).collect::<Vec<_>>().join(", ")
    }

    pub(crate) fn write_sheet(&self, path: &Path) -> Result<(), Failure> {
        let count = u32::try_from(self.0.len())?;
        let columns = (count - 1).isqrt() + 1;
        let corner =
            |column: u32, row: u32| (GAP + column * (CELL.0 + GAP), GAP + row * (CELL.1 + GAP));
        let (width, height) = corner(columns, count.div_ceil(columns));
        let mut sheet = RgbaImage::from_pixel(width, height, Rgba([24, 26, 32, 255]));
        for (index, cell) in (0..).zip(&self.0) {
            let Some(image) = cell.image() else { continue };
            // The placeholder is one pixel, stretched.
            let pixel = |x: u32, y: u32| {
                image.pixel(x * image.width() / CELL.0, y * image.height() / CELL.1)
            };
            let tile =
                RgbaImage::from_fn(CELL.0, CELL.1, |x, y| Rgba(pixel(x, y).unwrap_or_default()));
            let (x, y) = corner(index % columns, index / columns);
            imageops::overlay(&mut sheet, &tile, x.into(), y.into());
        }
        sheet.save(path).map_err(|error| format!("{}: {error}", path.display()))?;
        say!("Contact sheet: {}", path.display());
        Ok(())
    }
}

fn symbol(cell: &Slot) -> char {
    const BARS: [char; 7] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇'];
    match (cell.status(), cell.progress()) {
        (SlotStatus::Ready, _) => '█',
        (SlotStatus::Failed(_), _) => 'x',
        (_, Some(progress)) => {
            BARS[progress.total.map_or(0, |total| 6 * progress.received / total.max(1)).min(6)
                as usize]
        }
        _ => '·',
    }
}
