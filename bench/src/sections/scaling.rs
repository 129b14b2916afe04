//! The cost of one request with few others and with many.

use std::sync::Arc;

use alight::{
    Alight, Body, Builder, CacheKey, Digest, DiskCache, Error, FetchRequest, Fetched, Fetcher,
    FolderCache, MemoryBudget, Origin, Pending, Source, async_trait,
};
use anyhow::{Result, ensure};
use futures_channel::oneshot::{self, Receiver, Sender};
use futures_util::future::{FutureExt, Shared};
use image::codecs::png::PngEncoder;
use image::{ExtendedColorType, ImageEncoder};

use super::hits::{SIDE, memory_hits};
use crate::child;
use crate::photos::Photos;
use crate::race::processor_time;
use crate::verdicts::Verdicts;

const FEW: usize = 1_000;
const MANY: usize = 100_000;

/// Each run has a process to itself, so that none inherits the heap of another.
pub(super) fn in_memory(_: &Photos, verdicts: &mut Verdicts) -> Result<()> {
    let mut runs = [Vec::new(), Vec::new()];
    for count in [FEW, FEW, FEW, FEW, FEW, MANY].repeat(3) {
        runs[usize::from(count == MANY)].push(child::run("0,1", &["queue", &count.to_string()])?);
    }
    let measures = ["Queuing a request", "A queued load from start to end", "A memory hit"];
    for (at, what) in measures.into_iter().enumerate() {
        let median = |runs: &mut Vec<Vec<f64>>| {
            runs.sort_by(|a, b| a[at].total_cmp(&b[at]));
            runs[runs.len() / 2][at]
        };
        compare(verdicts, what, runs.each_mut().map(median));
    }
    Ok(())
}

pub(super) fn as_child(count: usize) -> Result<String> {
    // A first load would otherwise be much of a short run.
    queue(10)?;
    Ok(queue(count)?.map(|cost| cost.to_string()).join(" "))
}

pub(super) fn on_disk(_: &Photos, verdicts: &mut Verdicts) -> Result<()> {
    disk_hits().map(|costs| compare(verdicts, "A disk hit", costs))
}

fn compare(verdicts: &mut Verdicts, what: &str, [few, many]: [f64; 2]) {
    println!("- {what}, microseconds: among 1,000 {few:.2}, among 100,000 {many:.2}");
    verdicts.at_most(&format!("{what} among 100,000, over among 1,000"), many / few, 1.5);
}

/// Microseconds each: to queue `count` loads, to queue and finish them, and to hit one in memory.
fn queue(count: usize) -> Result<[f64; 3]> {
    let mut budget = MemoryBudget::default();
    budget.cache_bytes = 1 << 30;
    let (loader, gate) = held_loader(Alight::builder().memory_budget(budget))?;
    let (urls, manager, mut pending) =
        (urls(count), loader.application(), Vec::with_capacity(count));
    let queuing = processor_time(|| {
        pending.extend(urls.iter().map(|url| manager.load(url).size(SIDE, SIDE).submit()));
        Ok(())
    })?;
    drop(gate);
    let loading = processor_time(|| {
        Ok(pending.into_iter().map(Pending::wait).try_for_each(|end| end.map(drop))?)
    })?;
    let visited: Vec<_> = urls.into_iter().step_by(count.div_ceil(FEW)).collect();
    let each = |time: std::time::Duration| time.as_secs_f64() * 1e6 / count as f64;
    Ok([each(queuing), each(queuing + loading), memory_hits(&manager, &visited)?.0])
}

/// Microseconds each, in a cache with few entries and in one with many.
fn disk_hits() -> Result<[f64; 2]> {
    let (folder, urls, mut loaders) = (tempfile::tempdir()?, urls(200), Vec::new());
    let load = |loader: &Alight, url: &String| {
        loader.application().load(url).skip_memory_cache(true).wait()
    };
    for entries in [FEW, MANY] {
        let cache = Arc::new(FolderCache::new(folder.path().join(entries.to_string()), u64::MAX));
        for number in 0..entries as u128 {
            let bytes =
                number.wrapping_mul(0x9E37_79B9_7F4A_7C15_F39C_C060_5CED_C835).to_be_bytes();
            cache.put(
                &CacheKey::new(Digest::from_bytes(bytes), Digest::from_bytes(bytes)),
                &bytes,
            )?;
        }
        let (loader, _) = held_loader(Alight::builder().disk_cache(cache))?;
        urls.iter().try_for_each(|url| load(&loader, url).map(drop))?;
        loader.flush().wait()?;
        loaders.push(loader);
    }
    let mut best = [f64::MAX; 2];
    for _ in 0..10 {
        for (loader, best) in loaders.iter().zip(&mut best) {
            let time = processor_time(|| {
                for url in &urls {
                    ensure!(load(loader, url)?.origin() == Origin::DataCache, "not a hit");
                }
                Ok(())
            })?;
            *best = best.min(time.as_secs_f64() * 1e6 / urls.len() as f64);
        }
    }
    Ok(best)
}

fn urls(count: usize) -> Vec<String> {
    (0..count).map(|index| format!("dot://pictures/{index:06}.png")).collect()
}

/// A loader whose fetches wait until the sender is dropped.
fn held_loader(builder: Builder) -> Result<(Alight, Sender<()>)> {
    let ((gate, opened), mut file) = (oneshot::channel(), Vec::new());
    PngEncoder::new(&mut file).write_image(&[0; 3], 1, 1, ExtendedColorType::Rgb8)?;
    let dots = Arc::new(Dots { opened: opened.shared(), file });
    Ok((
        builder.register(move |registry| _ = registry.prepend_fetcher(dots.clone())).build()?,
        gate,
    ))
}

/// Answers with one pixel, so that the engine's own work is most of what is measured.
struct Dots {
    opened: Shared<Receiver<()>>,
    file: Vec<u8>,
}

#[async_trait]
impl Fetcher for Dots {
    fn handles(&self, source: &Source) -> bool {
        source.has_scheme("dot")
    }

    async fn fetch(&self, _: &FetchRequest, body: &mut Body) -> Result<Fetched, Error> {
        let _ = self.opened.clone().await;
        body.append(&self.file)?;
        Ok(Fetched::Complete)
    }
}
