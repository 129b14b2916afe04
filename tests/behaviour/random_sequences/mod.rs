//! Random events over a tree of hosts, with the work run in random order. A failure names its seed.
//!
//! The engine checks its own invariants after each event. These checks are what a user can see.

mod actions;
mod checks;
mod site;

use std::sync::Arc;

use alight::testing::RecordingTarget;
use alight::{
    Alight, Binding, Host, Image, MemoryBudget, Pending, Request, Slot, Target, Visibility,
};
use fastrand::Rng;
use tempfile::TempDir;

use self::site::Site;
use crate::support::screen::Screen;

const HOSTS: usize = 4;
const BUDGET: usize = 3000;

/// A target and a slot that are always given the same request.
struct Cell {
    target: Arc<RecordingTarget>,
    slot: Slot,
    visibility: Visibility,
    bound: Option<Bound>,
    /// Whether the target's last news was a picture or a failure.
    has_ended: bool,
}

/// A cell's live request.
struct Bound {
    host: usize,
    /// The main picture first.
    pictures: Vec<u8>,
    request: Request,
}

/// A future or a preload, with the host and the picture that it is for.
struct Waiting<T> {
    host: usize,
    picture: u8,
    pending: T,
}

/// A `download`, with the site's count of changes when it began.
type Download = (Pending<()>, u32);

struct World {
    rng: Rng,
    screen: Screen,
    folder: Option<TempDir>,
    site: Site,
    /// Host `n` is a child of host `(n - 1) / 2`.
    hosts: Vec<Host>,
    cells: Vec<Cell>,
    futures: Vec<Waiting<Pending<Image>>>,
    downloads: Vec<Waiting<Download>>,
    preloads: Vec<Waiting<()>>,
}

impl Cell {
    fn new() -> Self {
        Self {
            target: RecordingTarget::new(),
            slot: Slot::new(),
            visibility: Visibility::Visible,
            bound: None,
            has_ended: false,
        }
    }

    fn bindings(&self) -> [&Binding; 2] {
        [self.target.binding(), self.slot.binding()]
    }

    fn bind(&self, request: &Request) {
        request.clone().into_target(&self.target);
        request.clone().into_target(&self.slot);
    }
}

impl World {
    fn new(seed: u64) -> Self {
        let mut budget = MemoryBudget::default();
        (budget.cache_bytes, budget.pixel_pool_bytes, budget.byte_pool_bytes) =
            (BUDGET, BUDGET, BUDGET);
        let mut builder =
            Alight::builder().memory_budget(budget).max_downloads(2).decode_threads(2);
        let folder = seed.is_multiple_of(3).then(|| tempfile::tempdir().unwrap());
        if let Some(folder) = &folder {
            builder = builder.disk_cache_dir(folder.path());
        }
        if seed.is_multiple_of(5) {
            // Room for one body at a time, or for a few.
            builder = builder.body_memory_bytes(if seed.is_multiple_of(2) { 200 } else { 700 });
        }
        let mut world = Self {
            rng: Rng::with_seed(seed),
            screen: Screen::with(builder),
            folder,
            site: Site::default(),
            hosts: Vec::new(),
            cells: (0..5).map(|_| Cell::new()).collect(),
            futures: Vec::new(),
            downloads: Vec::new(),
            preloads: Vec::new(),
        };
        world.renew_hosts();
        (0..site::PICTURES)
            .for_each(|picture| world.site.change(picture, &mut world.rng, &world.screen));
        world
    }

    fn renew_hosts(&mut self) {
        for index in 0..HOSTS {
            if self.hosts.get(index).is_none_or(Host::is_destroyed) {
                let host =
                    if index == 0 { Host::new() } else { self.hosts[(index - 1) / 2].child() };
                if index < self.hosts.len() {
                    self.hosts[index] = host
                } else {
                    self.hosts.push(host)
                }
            }
        }
    }
}

/// `SEEDS=5000` runs more of them.
#[test]
fn random_sequences_keep_every_promise() {
    for seed in 0..std::env::var("SEEDS").map_or(200, |count| count.parse().unwrap()) {
        let run = || {
            let mut world = World::new(seed);
            for _ in 0..250 {
                world.act();
                world.check();
            }
            world.finish();
        };
        assert!(std::panic::catch_unwind(run).is_ok(), "seed {seed}");
    }
}
