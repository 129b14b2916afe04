//! A scroll through 10,000 rows, on an idle loader and then with all the other situations at once.

use std::collections::VecDeque;
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use alight::{Alight, Host, Priority, Slot, SlotStatus};
use alight_test_server::{PATIENCE, Server};
use anyhow::{Result, bail};

use super::animation::Cell;
use super::inputs::hundred_mebibytes;
use super::memory::SlowDisk;
use super::resident::{MEBIBYTE, Resident};
use super::{Inputs, Situation, Target, pause};

pub(super) const SITUATIONS: &[Situation] = &[Situation {
    name: "scroll",
    run,
    figures: &[
        ("Scroll: time to a visible picture on an idle loader, 99th percentile, ms", Target::None),
        ("Scroll: the same with everything going on, over that", Target::AtMost(2.0)),
        ("Scroll: the medians' ratio", Target::None),
        ("Scroll: peak growth, MiB", Target::None),
        ("Scroll: that over the budgets and what is shown", Target::AtMost(1.25)),
    ],
}];

const ROWS: usize = 10_000;
const VISIBLE_ROWS: usize = 12;
/// So many rows come into view in each frame of the screen.
const ROWS_A_FRAME: usize = 2;
const FRAME: Duration = Duration::from_micros(16_667);
/// The builder's default.
const BODY_MEMORY: usize = 256 << 20;
/// The fixed budget of the bytes that wait to be written to disk.
const WRITE_QUEUE: usize = 64 << 20;

fn run(inputs: &Inputs) -> Result<Vec<f64>> {
    let row = std::fs::read(&inputs.row)?;
    let large = hundred_mebibytes(&inputs.row)?;
    let server = Server::start(move |exchange| match exchange.path.split('/').nth(1) {
        Some("large") => exchange.ok(&large),
        Some("slow") => {
            pause(700);
            exchange.ok(&row);
        }
        _ => exchange.ok(&row),
    });
    let new_loader = || Alight::builder().disk_cache(Arc::new(SlowDisk)).build();
    let (idle, _) = scroll(&new_loader()?, &server, |_| {})?;

    let loader = new_loader()?;
    let resident = Resident::from_now()?;
    let background = Host::new();
    let manager = loader.with(&background);
    let emoji = [&inputs.gif_240p, &inputs.gif_720p].map(|file| manager.load(file).size(64, 64));
    let _cells: Vec<_> =
        emoji.iter().flat_map(|request| (0..50).map(|_| Cell::playing(request.clone()))).collect();
    // In waves, so that each kind of background work runs at some point of the scroll.
    let add_background_work = |row: usize| {
        let preload = |source: alight::Source, side| {
            manager.load(source).size(side, side).signature(row.to_string())
        };
        match row % 2000 {
            0 => (0..12).for_each(|n| {
                _ = preload(server.url(&format!("/large/{n}")).into(), 200)
                    .priority(Priority::Low)
                    .preload()
            }),
            100 => [4000, 3999].into_iter().for_each(|side| {
                _ = preload((&inputs.forty_nine_megapixels).into(), side).preload()
            }),
            200 => (0..40)
                .for_each(|n| _ = preload(server.url(&format!("/slow/{n}")).into(), 200).preload()),
            300 => (0..1000).for_each(|n| {
                _ = preload((&inputs.photograph).into(), 100 + n / 5)
                    .signature(format!("{row} {n}"))
                    .preload()
            }),
            _ => {}
        }
    };
    let (busy, most_shown) = scroll(&loader, &server, add_background_work)?;

    let budget = loader.statistics().budget;
    let allowed = budget.cache_bytes
        + budget.pixel_pool_bytes
        + budget.byte_pool_bytes
        + BODY_MEMORY
        + WRITE_QUEUE
        + most_shown;
    let at = |times: &[f64], percent: usize| times[times.len() * percent / 100];
    let peak = resident.peak_growth()?;
    Ok(vec![
        at(&idle, 99),
        at(&busy, 99) / at(&idle, 99),
        at(&busy, 50) / at(&idle, 50),
        peak,
        peak * MEBIBYTE / allowed as f64,
    ])
}

/// Returns each row's milliseconds from its bind to its picture, sorted, and the most bytes in use.
fn scroll(
    loader: &Alight,
    server: &Server,
    before_row: impl Fn(usize),
) -> Result<(Vec<f64>, usize)> {
    let mut visible = VecDeque::new();
    let mut times = Vec::with_capacity(ROWS);
    let mut most_shown = 0;
    for first in (0..ROWS).step_by(ROWS_A_FRAME) {
        (first..first + ROWS_A_FRAME).for_each(&before_row);
        let start = Instant::now();
        let (changed, changes) = mpsc::channel();
        let mut waiting: Vec<Slot> =
            (0..ROWS_A_FRAME).map(|_| Slot::with_size((200, 200))).collect();
        for (row, slot) in (first..).zip(&waiting) {
            let changed = changed.clone();
            slot.on_change(move || _ = changed.send(()));
            loader.application().load(server.url(&format!("/row/{row}"))).into_target(slot);
        }
        while !waiting.is_empty() {
            changes.recv_timeout(PATIENCE)?;
            for slot in waiting.extract_if(.., |slot| !matches!(slot.status(), SlotStatus::Loading))
            {
                if let SlotStatus::Failed(error) = slot.status() {
                    bail!(error);
                }
                times.push(start.elapsed().as_secs_f64() * 1e3);
                visible.push_front(slot);
            }
        }
        visible.truncate(VISIBLE_ROWS);
        most_shown = most_shown.max(loader.statistics().memory.in_use_bytes);
        server.take_requests();
        std::thread::sleep(FRAME.saturating_sub(start.elapsed()));
    }
    times.sort_by(f64::total_cmp);
    Ok((times, most_shown))
}
