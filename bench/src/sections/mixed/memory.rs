//! What the process holds, beside what the budgets and the statistics say.

use std::sync::Arc;

use alight::{
    Alight, CacheKey, Digest, DiskCache, Host, Pending, Slot, Source, Transform, TrimLevel,
};
use alight_test_server::Server;
use anyhow::Result;

use super::inputs::hundred_mebibytes;
use super::resident::{MEBIBYTE, Resident};
use super::{Inputs, Situation, Target, pause};

pub(super) const SITUATIONS: &[Situation] = &[
    Situation {
        name: "tiny-gifs",
        run: photographs_and_tiny_gifs,
        figures: &[(
            "Growth after 400 photographs and 400 tiny GIFs, over the budgets",
            Target::AtMost(1.0),
        )],
    },
    Situation {
        name: "canvases",
        run: one_gif_in_many_cells,
        figures: &[
            ("One 720p GIF in 100 cells: `animation_bytes`, in canvases", Target::AtMost(1.1)),
            ("Growth after a stop and a trim, in canvases", Target::AtMost(1.0)),
        ],
    },
    Situation {
        name: "bodies",
        run: large_bodies,
        figures: &[(
            "Peak growth for twelve bodies of 100 MiB at once, MiB",
            Target::AtMost(256.0),
        )],
    },
    Situation {
        name: "slow-disk",
        run: slow_disk,
        figures: &[(
            "Most queued writes for 100,000 tiny pictures and a slow disk",
            Target::AtMost(4100.0),
        )],
    },
    Situation {
        name: "strip",
        run: strip,
        figures: &[(
            "Peak growth for a 5 by 5839 strip, blurred and cropped to 750, MiB",
            Target::AtMost(16.0),
        )],
    },
];

fn photographs_and_tiny_gifs(inputs: &Inputs) -> Result<Vec<f64>> {
    let loader = Alight::builder().build()?;
    let resident = Resident::from_now()?;
    for number in 0..400 {
        for file in [&inputs.photograph, &inputs.tiny_gif] {
            loader.application().load(file).size(256, 256).signature(number.to_string()).wait()?;
        }
    }
    let budget = loader.statistics().budget;
    let budgets = budget.cache_bytes + budget.pixel_pool_bytes + budget.byte_pool_bytes;
    Ok(vec![resident.growth()? * MEBIBYTE / budgets as f64])
}

fn one_gif_in_many_cells(inputs: &Inputs) -> Result<Vec<f64>> {
    const CANVAS: f64 = 1280.0 * 720.0 * 4.0;
    let loader = Alight::builder().build()?;
    let host = Host::new();
    let request = loader.with(&host).load(&inputs.gif_720p).size(64, 64);
    // The picture on show holds the file, which is not what is measured.
    let _shown = request.clone().wait()?;
    loader.trim_memory(TrimLevel::Complete);
    let resident = Resident::from_now()?;
    let cells: Vec<Slot> = (0..100).map(|_| Slot::new()).collect();
    cells.iter().for_each(|cell| request.clone().into_target(cell));
    pause(1500);
    let playing = loader.statistics().animation_bytes as f64;
    host.stop();
    pause(100);
    loader.trim_memory(TrimLevel::Background);
    Ok(vec![playing / CANVAS, resident.growth()? * MEBIBYTE / CANVAS])
}

fn large_bodies(inputs: &Inputs) -> Result<Vec<f64>> {
    let body = Arc::new(hundred_mebibytes(&inputs.row)?);
    let servers = [(); 3].map(|()| {
        let body = body.clone();
        Server::start(move |exchange| exchange.ok(&body))
    });
    let loader = Alight::builder().build()?;
    let resident = Resident::from_now()?;
    let urls =
        servers.iter().flat_map(|server| (0..4).map(|number| server.url(&format!("/{number}"))));
    let loads: Vec<_> =
        urls.map(|url| loader.application().load(url).size(200, 200).submit()).collect();
    loads.into_iter().map(Pending::wait).try_for_each(|outcome| outcome.map(drop))?;
    Ok(vec![resident.peak_growth()?])
}

/// Takes 5 ms for each write, and keeps nothing.
pub(super) struct SlowDisk;

impl DiskCache for SlowDisk {
    fn get(&self, _: &CacheKey) -> Option<Vec<u8>> {
        None
    }

    fn put(&self, _: &CacheKey, _: &[u8]) -> std::io::Result<()> {
        pause(5);
        Ok(())
    }

    fn remove(&self, _: &CacheKey) -> std::io::Result<()> {
        Ok(())
    }

    fn remove_source(&self, _: Digest) -> std::io::Result<()> {
        Ok(())
    }

    fn clear(&self) -> std::io::Result<()> {
        Ok(())
    }
}

fn slow_disk(inputs: &Inputs) -> Result<Vec<f64>> {
    let loader = Alight::builder().disk_cache(Arc::new(SlowDisk)).build()?;
    let tiny = Source::bytes(std::fs::read(&inputs.tiny_gif)?);
    let request =
        loader.application().load(tiny).animate(false).disk_strategy(alight::DiskStrategy::Data);
    let mut most = 0;
    for batch in 0..1000 {
        let load = |number| request.clone().cache_key(format!("{batch} {number}")).submit();
        let loads: Vec<_> = (0..100).map(load).collect();
        loads.into_iter().map(Pending::wait).try_for_each(|outcome| outcome.map(drop))?;
        most = most.max(loader.statistics().disk_writes);
    }
    Ok(vec![most as f64])
}

fn strip(inputs: &Inputs) -> Result<Vec<f64>> {
    let loader = Alight::builder().build()?;
    let resident = Resident::from_now()?;
    let request = loader.application().load(&inputs.strip).size(750, 750);
    request.transforms([Transform::Blur(4.0), Transform::CenterCrop]).wait()?;
    Ok(vec![resident.peak_growth()?])
}
