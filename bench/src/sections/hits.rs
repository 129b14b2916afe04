//! Pictures that are already in a cache.

use std::time::Instant;

use alight::{Alight, Origin, RequestManager, Slot};
use alight_test_server::Server;
use anyhow::{Result, ensure};

use crate::peers;
use crate::photos::Photos;
use crate::race::Race;
use crate::verdicts::Verdicts;
use crate::vips::Vips;

pub(super) fn run(photos: &Photos, verdicts: &mut Verdicts) -> Result<()> {
    let (folder, mut vips, files) = (tempfile::tempdir()?, Vips::start()?, photos.all());
    let loader = Alight::builder().disk_cache_dir(folder.path()).build()?;
    for file in &files {
        peers::alight(&loader, file, Some(256))?;
    }
    loader.flush().wait()?;
    let times = Race::default()
        .with("alight", |path| {
            let origin = peers::alight(&loader, path, Some(256))?.origin();
            ensure!(origin == Origin::ResourceCache, "the picture came from {origin}");
            Ok(())
        })
        .with_own_clock("libvips", |path| vips.thumbnail(path, 256))
        .run("A 256 px picture from the disk cache, or made anew", &files, 4)?;
    verdicts.at_most("A disk hit, over libvips making the picture", times.ratio("libvips"), 0.05);

    let body = std::fs::read(&files[0])?;
    let server = Server::start(move |exchange| exchange.ok(&body));
    let urls: Vec<_> = (0..20).map(|index| server.url(&format!("/photos/{index}.jpg"))).collect();
    let manager = loader.application();
    for url in &urls {
        manager.load(url).size(SIDE, SIDE).wait()?;
    }
    loader.flush().wait()?;
    let (micros, allocations) = memory_hits(&manager, &urls)?;
    verdicts.at_most("A memory hit through `into_target`, microseconds", micros, 2.0);
    verdicts.note("Allocations in that hit", allocations);
    Ok(())
}

/// The size that [`memory_hits`] asks for.
pub(super) const SIDE: u32 = 64;

/// Binds one slot to each URL in turn, as a scrolling list does, so every hit also releases a
/// picture. Gives the microseconds for a hit in the best batch, and its allocations.
pub(super) fn memory_hits(manager: &RequestManager, urls: &[String]) -> Result<(f64, f64)> {
    let (slot, batch) = (Slot::new(), urls.len().max(100));
    let bind_all = || {
        for url in urls.iter().cycle().take(batch) {
            manager.load(url.as_str()).size(SIDE, SIDE).into_target(&slot);
        }
    };
    let timed = |_| {
        let start = Instant::now();
        bind_all();
        start.elapsed()
    };
    let best = (0..50_000 / batch).map(timed).min().unwrap_or_default();
    let allocations = allocation_counter::measure(bind_all).count_total;
    ensure!(slot.image().is_some_and(|image| image.origin() == Origin::Memory), "not a hit");
    Ok((best.as_secs_f64() * 1e6 / batch as f64, allocations as f64 / batch as f64))
}
