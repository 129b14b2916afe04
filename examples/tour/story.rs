//! What happens to the grid, and what each event was seen to do.

use std::path::Path;
use std::time::Duration;

use alight::{Alight, Builder, Host, TrimLevel};

use crate::grid::Grid;
use crate::site::Site;
use crate::{Failure, paintings};

const PICTURES: usize = 20;

pub(crate) fn tell(builder: Builder, sheet: &Path) -> Result<(), Failure> {
    say!("Painting {PICTURES} pictures, to serve slowly on loopback.\n");
    let pictures = (0..PICTURES as u32).map(paintings::paint).collect::<Result<Vec<_>, _>>()?;
    let size: usize = pictures.iter().map(Vec::len).sum();
    let (site, cache) = (Site::start(pictures), tempfile::tempdir()?);
    let alight = builder.disk_cache_dir(cache.path()).build()?;
    let mut report = Report::new(&alight, &site);
    let has_received =
        |percent: u64| 100 * alight.statistics().bytes_fetched >= percent * size as u64;

    let (window, album) = (Host::new(), site.album("hills"));
    let page = window.child();
    let mut grid = Grid::new(&alight.with(&page), &album);
    grid.watch(&alight, |_| has_received(25));
    report.row("load", &grid);

    window.stop();
    report.row("stop", &grid);
    linger();
    report.row("  0.3 s later", &grid);

    window.start();
    grid.watch(&alight, |_| has_received(55));
    report.row("start", &grid);

    site.set_reachable(false);
    alight.connectivity().set_online(false);
    grid.watch(&alight, Grid::is_at_rest);
    report.row("network lost", &grid);
    let failure = grid.states().find_map(Result::err);

    site.set_reachable(true);
    alight.connectivity().set_online(true);
    grid.watch(&alight, Grid::is_at_rest);
    report.row("network back", &grid);
    let received = alight.statistics().bytes_fetched;

    alight.flush().wait()?;
    drop(grid);
    grid = Grid::new(&alight.with(&page), &album);
    report.row("scroll back", &grid);

    drop(grid);
    alight.trim_memory(TrimLevel::Background);
    report.row("leave, trim", &Grid::new(&alight.with(&page), &[]));
    grid = Grid::new(&alight.with(&page), &album);
    grid.watch(&alight, Grid::is_at_rest);
    report.row("come back", &grid);

    let next = window.child();
    let unfinished = Grid::new(&alight.with(&next), &site.album("more"));
    unfinished.watch(&alight, |_| has_received(115));
    report.row("next page", &unfinished);
    drop(next);
    report.row("destroy it", &unfinished);
    linger();
    report.row("  0.3 s later", &unfinished);

    say!(
        "\nThe pictures are {size} bytes. Loading them, through a stop and an outage, downloaded {received}."
    );
    failure.inspect(|error| say!("A failed cell said: {error}"));
    grid.write_sheet(sheet)?;
    alight.flush().wait()?;
    if grid.ready() == PICTURES {
        Ok(())
    } else {
        Err(format!("not every picture loaded: {}", grid.summary()).into())
    }
}

/// Time in which a download that had not really stopped would show.
fn linger() {
    std::thread::sleep(Duration::from_millis(300));
}

struct Report<'a> {
    alight: &'a Alight,
    site: &'a Site,
    received: u64,
}

impl<'a> Report<'a> {
    fn new(alight: &'a Alight, site: &'a Site) -> Self {
        say!(
            "{:<14}{:>9}{:>9}{:>10}{:>12}  cells",
            "event",
            "requests",
            "resumed",
            "bytes",
            "memory KiB"
        );
        Self { alight, site, received: 0 }
    }

    /// Requests and bytes are those since the row before.
    fn row(&mut self, event: &str, grid: &Grid) {
        let (requests, stats) = (self.site.server.take_requests(), self.alight.statistics());
        let resumed = requests.iter().filter(|request| request.range_start().is_some()).count();
        let bytes =
            stats.bytes_fetched - std::mem::replace(&mut self.received, stats.bytes_fetched);
        let memory = (stats.memory.in_use_bytes + stats.memory.cached_bytes) / 1024;
        say!(
            "{event:<14}{:>9}{resumed:>9}{bytes:>10}{memory:>12}  {}",
            requests.len(),
            grid.summary()
        );
    }
}
