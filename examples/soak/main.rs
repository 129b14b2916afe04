//! Many loads from a server on loopback that resets, stalls and cuts its answers, while hosts stop
//! and start. It fails on a wrong picture, a failed or hanging load, or growth in memory, threads or
//! file handles. It needs Linux, for the counts.
//!
//! ```text
//! cargo run --release --example soak --features ureq -- reqwest|ureq [LOADS]
//! ```

mod pictures;
mod round;
mod server;
mod usage;

use std::error::Error;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

use alight::{Alight, HttpClient, HttpOptions, MemoryBudget};

use crate::round::Tally;
use crate::usage::Usage;

const STAGES: usize = 10;
/// A trim just before a count leaves the caches and pools half empty.
const HEAP_SWING: usize = 7 << 20;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

fn main() -> Outcome {
    let client = match env::args().nth(1).as_deref() {
        Some("reqwest") => HttpClient::Reqwest,
        Some("ureq") => HttpClient::Ureq,
        Some("serve") => return Ok(server::run()?),
        _ => return Err("usage: soak reqwest|ureq [LOADS]".into()),
    };
    let loads = env::args().nth(2).map_or(Ok(20_000), |text| text.parse())?;
    let mut command = Command::new(env::current_exe()?);
    let mut server = command.arg("serve").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let mut said = BufReader::new(server.stdout.take().ok_or("no pipe to the server")?).lines();
    let site = said.next().ok_or("the server did not start")??;
    let outcome = soak(client, &site, loads);
    server.wait()?;
    println!("server: {}", said.next().ok_or("the server died")??);
    outcome
}

fn soak(client: HttpClient, site: &str, loads: usize) -> Outcome {
    let (dir, before, start) = (tempfile::tempdir()?, Usage::now()?, Instant::now());
    let (mut options, mut budget) = (HttpOptions::default(), MemoryBudget::default());
    options.read_timeout = Duration::from_millis(50);
    (budget.cache_bytes, budget.pixel_pool_bytes) = (8 << 20, 2 << 20);
    let builder = Alight::builder().http_client(client).http_options(options).memory_budget(budget);
    let builder = builder.disk_cache_dir(dir.path()).disk_cache_bytes(32 << 20);
    let alight = builder.partial_download_bytes(1 << 20).build()?;

    let (mut random, mut tally, mut stages) =
        (fastrand::Rng::with_seed(1), Tally::default(), Vec::new());
    let rounds = loads.div_ceil(STAGES * round::LOADS);
    for stage in 1..=STAGES {
        (0..rounds).for_each(|_| round::run(&alight, site, &mut random, &mut tally));
        alight.flush().wait()?;
        let usage = Usage::now()?;
        println!("{:6} loads: {usage}", stage * rounds * round::LOADS);
        stages.push(usage);
    }
    let statistics = alight.statistics();
    println!("{tally:?} in {:.0?}\n{:?}", start.elapsed(), statistics.hits);
    drop(alight);
    let after = settled(before)?;
    println!("before the loader: {before}\nafter the loader:  {after}");

    // The first stage fills the caches. Up to 16 connections may be idle, and a few closing.
    let (early, last) = (stages[1], stages[STAGES - 1]);
    let checks = [
        (tally.wrong + tally.failed + tally.hung == 0, "not every load ended well"),
        (statistics.requests + statistics.jobs == 0, "work was left over"),
        (last.heap_bytes <= early.heap_bytes + HEAP_SWING, "memory grew"),
        (after.heap_bytes <= before.heap_bytes + (1 << 20), "the loader left memory behind"),
        (last.threads <= early.threads + 6, "threads piled up"),
        (last.handles <= early.handles + 16, "file handles piled up"),
        (is_back(before, after), "the loader left threads or file handles behind"),
    ];
    checks.into_iter().find(|(holds, _)| !holds).map_or(Ok(()), |(_, fault)| Err(fault.into()))
}

fn is_back(before: Usage, now: Usage) -> bool {
    (now.threads, now.handles) == (before.threads, before.handles)
}

/// Threads end a moment after the loader is dropped.
fn settled(before: Usage) -> Outcome<Usage> {
    let start = Instant::now();
    while !is_back(before, Usage::now()?) && start.elapsed() < Duration::from_secs(5) {
        thread::sleep(Duration::from_millis(10));
    }
    Ok(Usage::now()?)
}
