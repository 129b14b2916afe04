//! How long a picture for the screen waits behind other work.

use alight::{Alight, Origin, Priority, Slot, Source};
use alight_test_server::Server;
use anyhow::{Result, ensure};

use super::{Inputs, Situation, Target, milliseconds, pause};

pub(super) const SITUATIONS: &[Situation] = &[
    Situation {
        name: "preloads",
        run: behind_preloads,
        figures: &[
            ("A file behind 5,000 preloads, ms more than on an idle loader", Target::AtMost(50.0)),
            ("The same for bytes", Target::AtMost(50.0)),
            ("The same for a disk hit", Target::AtMost(50.0)),
        ],
    },
    Situation {
        name: "slow-origin",
        run: behind_slow_preloads,
        figures: &[(
            "A download behind 40 slow preloads from its origin, ms",
            Target::AtMost(50.0),
        )],
    },
    Situation {
        name: "large-decodes",
        run: behind_large_decodes,
        figures: &[(
            "A 32 px picture behind two `Low` 49-megapixel decodes, ms",
            Target::AtMost(100.0),
        )],
    },
    Situation {
        name: "own-size",
        run: own_size,
        figures: &[(
            "Disk cache after a local 12-megapixel photograph at its own size, MB",
            Target::AtMost(0.1),
        )],
    },
    Situation {
        name: "caller",
        run: on_the_callers_thread,
        figures: &[
            ("Binding 30 MiB of bytes that are to be cached, ms", Target::AtMost(1.0)),
            ("Invalidating each of 20,000 queued URLs, ms", Target::None),
        ],
    },
];

/// The worst of five tries of each, while the preloads go through their stages.
fn behind_preloads(inputs: &Inputs) -> Result<Vec<f64>> {
    let folder = tempfile::tempdir()?;
    let loader = Alight::builder().disk_cache_dir(folder.path()).build()?;
    let manager = loader.application();
    let bytes = Source::bytes(std::fs::read(&inputs.row)?);
    let urgent = |source: Source| {
        manager.load(source).size(200, 200).skip_memory_cache(true).priority(Priority::Immediate)
    };
    let on_disk = urgent(Source::file(&inputs.row));
    on_disk.clone().wait()?;
    loader.flush().wait()?;
    ensure!(on_disk.clone().wait()?.origin() == Origin::ResourceCache, "not a disk hit");
    let requests =
        [on_disk.clone().disk_strategy(alight::DiskStrategy::None), urgent(bytes), on_disk];
    let worst = || {
        let mut worst = [0.0_f64; 3];
        for _ in 0..5 {
            pause(100);
            for (request, worst) in requests.iter().zip(&mut worst) {
                *worst = worst.max(milliseconds(|| request.clone().wait())?);
            }
        }
        anyhow::Ok(worst)
    };
    let idle = worst()?;
    for number in 0..5000 {
        manager.load(&inputs.photograph).size(200, 200).signature(number.to_string()).preload();
    }
    let busy = worst()?;
    ensure!(loader.statistics().jobs > 1000, "the preloads were over too soon");
    Ok(busy.iter().zip(idle).map(|(busy, idle)| busy - idle).collect())
}

fn behind_slow_preloads(inputs: &Inputs) -> Result<Vec<f64>> {
    let file = std::fs::read(&inputs.row)?;
    let server = Server::start(move |exchange| {
        if exchange.path.starts_with("/slow") {
            pause(700);
        }
        exchange.ok(&file);
    });
    let loader = Alight::builder().build()?;
    let request = |path: String| loader.application().load(server.url(&path)).size(200, 200);
    (0..40).for_each(|number| _ = request(format!("/slow/{number}")).preload());
    pause(100);
    Ok(vec![milliseconds(|| request("/shown".into()).wait())?])
}

fn behind_large_decodes(inputs: &Inputs) -> Result<Vec<f64>> {
    let loader = Alight::builder().decode_threads(2).build()?;
    let large = |side| loader.application().load(&inputs.forty_nine_megapixels).size(side, side);
    let _large = [7000, 6999].map(|side| large(side).priority(Priority::Low).submit());
    pause(60);
    ensure!(loader.statistics().decodes > 0, "nothing large is decoding");
    let small = loader.application().load(&inputs.row).size(32, 32).priority(Priority::Immediate);
    Ok(vec![milliseconds(|| small.wait())?])
}

fn own_size(inputs: &Inputs) -> Result<Vec<f64>> {
    let folder = tempfile::tempdir()?;
    let loader = Alight::builder().disk_cache_dir(folder.path()).build()?;
    loader.application().load(&inputs.twelve_megapixels).wait()?;
    loader.flush().wait()?;
    Ok(vec![loader.statistics().disk_bytes.unwrap_or(0) as f64 / 1e6])
}

fn on_the_callers_thread(_: &Inputs) -> Result<Vec<f64>> {
    let server = Server::start(|exchange| exchange.stall());
    let loader = Alight::builder().build()?;
    let manager = loader.application();
    let large = manager.load(vec![7; 30 << 20]).skip_memory_cache(false);
    let slot = Slot::new();
    let binding = milliseconds(|| {
        large.into_target(&slot);
        Ok(())
    })?;
    let urls: Vec<String> = (0..20_000).map(|number| server.url(&format!("/{number}"))).collect();
    let _queued: Vec<_> = urls.iter().map(|url| manager.load(url).submit()).collect();
    let invalidating = milliseconds(|| {
        urls.iter().for_each(|url| drop(loader.invalidate(url)));
        Ok(())
    })?;
    Ok(vec![binding, invalidating])
}
