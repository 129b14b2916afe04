//! Many cold loads over loopback, on one core and on two. The server shares those cores.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use alight::Alight;
use alight_test_server::Server;
use anyhow::Result;

use crate::child;
use crate::photos::Photos;
use crate::verdicts::Verdicts;

const LOADS: usize = 200;

pub(super) fn run(photos: &Photos, verdicts: &mut Verdicts) -> Result<()> {
    let (mut rates, mut overlap) = ([0.0_f64; 2], 0.0);
    for _ in 0..3 {
        for (rate, cores) in rates.iter_mut().zip(["0", "0,1"]) {
            let figures = child::run(cores, &["throughput", &photos.folder.to_string_lossy()])?;
            (*rate, overlap) = (rate.max(figures[0]), figures[1]);
        }
    }
    let [one, two] = rates;
    println!("- {LOADS} cold loads to 256, a second: one core {one:.0}, two cores {two:.0}");
    verdicts.at_least("Cold loads on two cores, over one core", two / one, 1.7);
    verdicts.at_least("Share of those downloads that end while a decode runs", overlap, 0.5);
    Ok(())
}

/// Loads a second, and the share of downloads that overlapped a decode.
pub(super) fn as_child(folder: &Path) -> Result<String> {
    let bodies =
        Photos::find(folder)?.all().iter().map(std::fs::read).collect::<Result<Vec<_>, _>>()?;
    let (loader, overlapped) = (Alight::builder().build()?, Arc::new(AtomicUsize::new(0)));
    let (watched, count) = (loader.clone(), overlapped.clone());
    let server = Server::start(move |exchange| {
        exchange.ok(&bodies[exchange.index % bodies.len()]);
        count.fetch_add(usize::from(watched.statistics().decodes > 0), Relaxed);
    });
    let start = Instant::now();
    let load = |index| loader.application().load(server.url(&format!("/{index}"))).size(256, 256);
    for pending in (0..LOADS).map(|index| load(index).submit()).collect::<Vec<_>>() {
        pending.wait()?;
    }
    let rate = LOADS as f64 / start.elapsed().as_secs_f64();
    Ok(format!("{rate} {}", overlapped.load(Relaxed) as f64 / LOADS as f64))
}
