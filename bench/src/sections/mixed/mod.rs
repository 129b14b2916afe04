//! The loader with everything else going on: preloads, animations, large files and a slow disk.
//!
//! Each situation has a process to itself, so that its memory can be told from the others'.

mod animation;
mod inputs;
mod memory;
mod priority;
mod resident;
mod scroll;

use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use self::inputs::Inputs;
use crate::child;
use crate::photos::Photos;
use crate::verdicts::Verdicts;

/// What a figure has to be.
enum Target {
    AtMost(f64),
    AtLeast(f64),
    None,
}

/// One experiment, and the name and target of each figure that it gives.
struct Situation {
    name: &'static str,
    run: fn(&Inputs) -> Result<Vec<f64>>,
    figures: &'static [(&'static str, Target)],
}

fn situations() -> impl Iterator<Item = &'static Situation> {
    [priority::SITUATIONS, memory::SITUATIONS, animation::SITUATIONS, scroll::SITUATIONS]
        .into_iter()
        .flatten()
}

/// The variable `ONLY` names one situation to run.
pub(super) fn run(photos: &Photos, verdicts: &mut Verdicts) -> Result<()> {
    let folder = tempfile::tempdir()?;
    Inputs::in_folder(folder.path()).make(&photos.all()[0])?;
    // Freed memory goes back to the system at once, so that what is resident is what is in use.
    let allocator = [("MALLOC_MMAP_THRESHOLD_", "131072"), ("MALLOC_TRIM_THRESHOLD_", "131072")];
    let only = std::env::var("ONLY").ok();
    for situation in
        situations().filter(|situation| only.as_ref().is_none_or(|name| name == situation.name))
    {
        let words = ["mixed", situation.name, &folder.path().to_string_lossy()];
        let figures = child::run_with(&allocator, "0,1", &words)?;
        for ((what, target), figure) in situation.figures.iter().zip(figures) {
            match *target {
                Target::AtMost(limit) => verdicts.at_most(what, figure, limit),
                Target::AtLeast(limit) => verdicts.at_least(what, figure, limit),
                Target::None => verdicts.note(what, figure),
            }
        }
    }
    Ok(())
}

pub(super) fn as_child(name: &str, folder: &Path) -> Result<String> {
    let situation =
        situations().find(|situation| situation.name == name).context("no such situation")?;
    let figures = (situation.run)(&Inputs::in_folder(folder))?;
    Ok(figures.iter().map(f64::to_string).collect::<Vec<_>>().join(" "))
}

/// The wall time of `work`, in milliseconds.
fn milliseconds<T>(work: impl FnOnce() -> Result<T, alight::Error>) -> Result<f64> {
    let start = Instant::now();
    work()?;
    Ok(start.elapsed().as_secs_f64() * 1e3)
}

/// Lets background work get under way.
fn pause(milliseconds: u64) {
    std::thread::sleep(Duration::from_millis(milliseconds));
}
