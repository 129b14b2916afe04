//! Random events over a tree of hosts, with the work run in random order. A failure names its seed.

use std::sync::Arc;
use std::time::Duration;

use alight::testing::{RecordingTarget, Reply, TargetEvent};
use alight::{
    Alight, DiskStrategy, Freshness, Host, Image, MemoryBudget, Pending, Priority, Request,
    RetryPolicy, Target, TrimLevel,
};
use fastrand::Rng;

use crate::support::pictures::{number, png};
use crate::support::screen::{Screen, url};

const PICTURES: u8 = 6;
const HOSTS: usize = 4;
const BUDGET: usize = 3000;

struct Cell {
    target: Arc<RecordingTarget>,
    /// The host and the pictures of the live request, the main one first.
    bound: Option<(usize, Vec<u8>)>,
    has_ended: bool,
}

struct World {
    rng: Rng,
    screen: Screen,
    /// Host `n` is a child of host `(n - 1) / 2`.
    hosts: Vec<Host>,
    cells: Vec<Cell>,
    futures: Vec<(usize, u8, Pending<Image>)>,
}

impl World {
    fn new(seed: u64, folder: &std::path::Path) -> Self {
        let mut budget = MemoryBudget::default();
        (budget.cache_bytes, budget.pixel_pool_bytes, budget.byte_pool_bytes) =
            (BUDGET, BUDGET, BUDGET);
        let builder = Alight::builder().memory_budget(budget).max_downloads(2).decode_threads(2);
        let screen = Screen::with(if seed.is_multiple_of(4) {
            builder.disk_cache_dir(folder)
        } else {
            builder
        });
        let cells = (0..5)
            .map(|_| Cell { target: RecordingTarget::new(), bound: None, has_ended: false })
            .collect();
        let mut world = Self {
            rng: Rng::with_seed(seed),
            screen,
            hosts: Vec::new(),
            cells,
            futures: Vec::new(),
        };
        world.renew_hosts();
        (0..PICTURES).for_each(|picture| world.script(picture));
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

    fn script(&mut self, picture: u8) {
        let mut expiring = Freshness::default();
        (expiring.lifetime, expiring.validator) = (Some(Duration::ZERO), Some("1".into()));
        let reply = match self.rng.u8(..8) {
            0 => Reply::offline(),
            1 => Reply::status(404),
            2 => Reply::bytes(png(picture, 16, 16)[..50].to_vec()),
            3 | 4 => Reply::hold(),
            5 => Reply::with_freshness(png(picture, 16, 16), expiring),
            _ => Reply::bytes(png(picture, 16, 16)),
        };
        self.screen.fetcher.reply(url(picture), reply);
    }

    fn request(&mut self, host: usize, picture: u8) -> Request {
        let request = self.screen.alight.with(&self.hosts[host]).load(url(picture));
        match self.rng.u8(..10) {
            0 => request.size(8, 8),
            1 => request.skip_memory_cache(true),
            2 => request.priority(Priority::High),
            3 => request.disk_strategy(DiskStrategy::Resource),
            4 => request.retry(RetryPolicy::new(1)),
            _ => request,
        }
    }

    fn bind(&mut self, cell: usize, host: usize, picture: u8) {
        let other = self.rng.u8(..PICTURES);
        let (main, second) = (self.request(host, picture), self.request(host, other));
        let (request, pictures) = match self.rng.u8(..5) {
            0 => (main.thumbnail(second), vec![picture, other]),
            1 => (main.error_request(second), vec![picture, other]),
            _ => (main, vec![picture]),
        };
        self.cells[cell].bound = Some((host, pictures));
        request.into_target(&self.cells[cell].target);
    }

    fn act(&mut self) {
        let (cell, host, picture) =
            (self.rng.usize(..self.cells.len()), self.rng.usize(..HOSTS), self.rng.u8(..PICTURES));
        let binding = self.cells[cell].target.binding();
        match self.rng.u8(..32) {
            0..=5 => self.bind(cell, host, picture),
            6 => {
                binding.clear();
                self.cells[cell].bound = None;
            }
            7 => {
                self.cells[cell] =
                    Cell { target: RecordingTarget::new(), bound: None, has_ended: false }
            }
            8 => binding.set_size((self.rng.u32(4..7), 9)),
            9 => {
                let future = self.request(host, picture).submit();
                self.futures.push((host, picture, future));
            }
            10 => drop(self.futures.pop()),
            11 | 12 => self.hosts[host].stop(),
            13..=15 => self.hosts[host].start(),
            16 => self.destroy(host),
            17 => self.screen.alight.connectivity().reconnect(),
            18 => self.screen.alight.trim_memory(TrimLevel::from_android(self.rng.i32(..90))),
            19 => drop(self.screen.alight.invalidate(url(picture))),
            20 => self.screen.clock.advance(Duration::from_secs(30)),
            21..=23 => self.script(picture),
            24 | 25 => _ = self.screen.dispatcher.run_all(),
            26 => self.check_at_rest(),
            _ => (0..4).for_each(|_| {
                _ = self
                    .screen
                    .executor
                    .run_one(self.rng.usize(..self.screen.executor.queued().max(1)))
            }),
        }
    }

    fn destroy(&mut self, host: usize) {
        self.hosts[host].destroy();
        for cell in &mut self.cells {
            cell.bound.take_if(|(host, _)| self.hosts[*host].is_destroyed());
        }
        for (_, _, future) in
            self.futures.extract_if(.., |(host, ..)| self.hosts[*host].is_destroyed())
        {
            assert!(
                !future
                    .wait_timeout(Duration::ZERO)
                    .is_err_and(|error| error.kind() == alight::ErrorKind::Timeout)
            );
        }
        self.renew_hosts();
    }

    fn check(&mut self) {
        for cell in &mut self.cells {
            let pictures = cell.bound.as_ref().map_or(&[][..], |(_, pictures)| pictures);
            for event in cell.target.take_events() {
                match &event {
                    TargetEvent::Cleared(_) | TargetEvent::HostDestroy => {}
                    TargetEvent::Ready(image, _) => {
                        assert!(pictures.contains(&number(image)), "another request's picture")
                    }
                    _ => assert!(cell.bound.is_some(), "{event:?} came after the end"),
                }
                match event {
                    TargetEvent::Ready(..) | TargetEvent::Failed(..) => cell.has_ended = true,
                    TargetEvent::Started(_) | TargetEvent::Cleared(_) => cell.has_ended = false,
                    _ => {}
                }
            }
            assert!(
                cell.target.shown().is_none_or(|image| pictures.contains(&number(&image))),
                "a wrong picture shows"
            );
        }
        let stats = self.screen.alight.statistics();
        assert!(
            stats.memory.cached_bytes.max(stats.pixel_pool_bytes).max(stats.byte_pool_bytes)
                <= BUDGET
        );
        assert!(stats.downloads <= 2 && stats.decodes <= 2);
    }

    fn check_at_rest(&mut self) {
        self.screen.settle();
        let bound = self.cells.iter().filter_map(|cell| cell.bound.clone());
        let live =
            bound.chain(self.futures.iter().map(|(host, picture, _)| (*host, vec![*picture])));
        let wanted: Vec<_> = live
            .filter(|(host, _)| self.hosts[*host].is_started())
            .flat_map(|(_, pictures)| pictures)
            .map(url)
            .collect();
        assert!(
            self.screen.fetcher.running().iter().all(|url| wanted.contains(url)),
            "work runs for stopped hosts alone"
        );
    }

    fn finish(mut self) {
        for picture in 0..PICTURES {
            self.screen.fetcher.reply(url(picture), Reply::bytes(png(picture, 16, 16)));
        }
        self.hosts.iter().for_each(Host::start);
        self.screen.advance(Duration::from_secs(5));
        self.check();
        assert!(
            self.cells.iter().all(|cell| cell.bound.is_none() || cell.has_ended),
            "a live request never ended"
        );
        for (_, picture, future) in self.futures.drain(..) {
            match future.wait_timeout(Duration::ZERO) {
                Ok(image) => assert_eq!(number(&image), picture),
                Err(error) => {
                    assert_ne!(error.kind(), alight::ErrorKind::Timeout, "a future never ended")
                }
            }
        }
        assert_eq!(self.screen.alight.statistics().jobs, 0);

        self.destroy(0);
        self.screen.settle();
        self.check();
        let stats = self.screen.alight.statistics();
        assert_eq!(
            (
                stats.requests,
                stats.downloads,
                stats.decodes,
                stats.disk_writes,
                stats.memory.in_use_bytes
            ),
            (0, 0, 0, 0, 0)
        );
        assert_eq!(
            (self.screen.alight.retriever().managers(), self.screen.clock.next_timer()),
            (0, None)
        );
        let fetcher = Arc::downgrade(&self.screen.fetcher);
        drop(self);
        assert_eq!(fetcher.strong_count(), 0, "something outlives the loader");
    }
}

#[test]
fn random_sequences_keep_every_promise() {
    for seed in 0..300 {
        let run = || {
            let folder = tempfile::tempdir().unwrap();
            let mut world = World::new(seed, folder.path());
            for _ in 0..250 {
                world.act();
                world.check();
            }
            world.finish();
        };
        assert!(std::panic::catch_unwind(run).is_ok(), "seed {seed}");
    }
}
