//! Whether animations keep their rate and their clock.

use std::sync::{Arc, Mutex};
use std::time::Instant;

use alight::{Alight, Binding, Image, Priority, Request};
use anyhow::{Context, Result};
use cpu_time::ProcessTime;

use super::inputs::GIF_FRAMES;
use super::{Inputs, Situation, Target, pause};

pub(super) const SITUATIONS: &[Situation] = &[
    Situation {
        name: "emoji",
        run: in_many_cells,
        figures: &[
            (
                "One 320 by 240 GIF in 100 cells: frames a second in the worst",
                Target::AtLeast(24.5),
            ),
            ("Share of a core for that", Target::AtMost(0.25)),
            ("Drift from the file's clock, percent", Target::AtMost(0.5)),
        ],
    },
    Situation {
        name: "frames",
        run: beside_stills,
        figures: &[(
            "Share of a 25 fps GIF's frames shown while `Low` stills decode",
            Target::AtLeast(0.95),
        )],
    },
];

const FRAME_SECONDS: f64 = 0.04;

/// Notes when each frame came, and its number.
#[derive(Default)]
pub(super) struct Cell {
    binding: Binding,
    frames: Mutex<Vec<(Instant, u8)>>,
}

impl alight::Target for Cell {
    fn binding(&self) -> &Binding {
        &self.binding
    }

    fn show(&self, image: Option<Image>) {
        if let (Some(image), Ok(mut frames)) = (image, self.frames.lock()) {
            frames.push((Instant::now(), image.pixels()[0]));
        }
    }
}

impl Cell {
    pub(super) fn playing(request: Request) -> Arc<Self> {
        let cell = Arc::new(Self::default());
        request.into_target(&cell);
        cell
    }

    /// From its first frame to its last: the seconds, the frames shown, and those that the file has.
    pub(super) fn totals(&self) -> Result<[f64; 3]> {
        let frames = self.frames.lock().ok().context("a target panicked")?;
        let ((first, _), (last, _)) = frames.first().zip(frames.last()).context("no frame came")?;
        let steps = frames
            .windows(2)
            .map(|pair| f64::from((pair[1].1 + GIF_FRAMES - pair[0].1) % GIF_FRAMES));
        Ok([(*last - *first).as_secs_f64(), (frames.len() - 1) as f64, steps.sum()])
    }
}

fn in_many_cells(inputs: &Inputs) -> Result<Vec<f64>> {
    let loader = Alight::builder().build()?;
    let request = loader.application().load(&inputs.gif_240p).size(64, 64);
    let start = ProcessTime::now();
    let cells: Vec<_> = (0..100).map(|_| Cell::playing(request.clone())).collect();
    pause(8000);
    let busy = start.elapsed().as_secs_f64();
    let totals = cells.iter().map(|cell| cell.totals()).collect::<Result<Vec<_>>>()?;
    let rate = totals.iter().map(|[seconds, shown, _]| shown / seconds).fold(f64::MAX, f64::min);
    let [seconds, _, passed] = totals[0];
    Ok(vec![rate, busy / seconds, (seconds / (passed * FRAME_SECONDS) - 1.0).abs() * 100.0])
}

fn beside_stills(inputs: &Inputs) -> Result<Vec<f64>> {
    let loader = Alight::builder().build()?;
    let cell = Cell::playing(loader.application().load(&inputs.gif_240p));
    let still = loader
        .application()
        .load(&inputs.twelve_megapixels)
        .size(3000, 3000)
        .priority(Priority::Low);
    (0..500).for_each(|number| _ = still.clone().signature(number.to_string()).preload());
    pause(8000);
    let [seconds, shown, _] = cell.totals()?;
    Ok(vec![shown * FRAME_SECONDS / seconds])
}
