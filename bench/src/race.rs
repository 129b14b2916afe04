//! Times several ways of doing one job, taking turns, so that all meet the same disturbances.

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result};
use cpu_time::ProcessTime;

type Job<'a> = Box<dyn FnMut(&Path) -> Result<Duration> + 'a>;

/// The processor time of `work`, on all of this process's threads.
pub(crate) fn processor_time<T>(work: impl FnOnce() -> Result<T>) -> Result<Duration> {
    let start = ProcessTime::now();
    drop(black_box(work()?));
    Ok(start.elapsed())
}

#[derive(Default)]
pub(crate) struct Race<'a>(Vec<(&'static str, Job<'a>)>);

impl<'a> Race<'a> {
    pub(crate) fn with<T>(self, name: &'static str, job: impl Fn(&Path) -> Result<T> + 'a) -> Self {
        self.with_own_clock(name, move |path| processor_time(|| job(path)))
    }

    pub(crate) fn with_own_clock(
        mut self,
        name: &'static str,
        job: impl FnMut(&Path) -> Result<Duration> + 'a,
    ) -> Self {
        self.0.push((name, Box::new(job)));
        self
    }

    /// Takes each runner's best round on each file, and prints the means over the files.
    pub(crate) fn run(mut self, title: &str, files: &[PathBuf], rounds: usize) -> Result<Times> {
        let mut best = vec![vec![Duration::MAX; files.len()]; self.0.len()];
        for (index, file) in (0..rounds).flat_map(|_| files.iter().enumerate()) {
            for ((name, job), best) in self.0.iter_mut().zip(&mut best) {
                let time = job(file).with_context(|| format!("{name} failed on {file:?}"))?;
                best[index] = best[index].min(time);
            }
        }
        let mean =
            |times: &[Duration]| times.iter().sum::<Duration>().as_secs_f64() / files.len() as f64;
        let runners = self.0.iter().zip(&best).filter(|_| !files.is_empty());
        let times: Vec<_> = runners.map(|((name, _), best)| (*name, mean(best))).collect();
        let texts: Vec<_> =
            times.iter().map(|(name, time)| format!("{name} {:.2}", time * 1e3)).collect();
        println!("- {title}, {} files, ms each: {}", files.len(), texts.join(", "));
        Ok(Times(times))
    }
}

pub(crate) struct Times(Vec<(&'static str, f64)>);

impl Times {
    /// The first runner's time over `peer`'s, if that one ran.
    pub(crate) fn ratio(&self, peer: &str) -> Option<f64> {
        let (_, time) = self.0.iter().find(|(name, _)| *name == peer)?;
        Some(self.0[0].1 / time)
    }
}
