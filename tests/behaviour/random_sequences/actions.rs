//! What the application, the server and the threads may do next.

use std::time::Duration;

use alight::{DiskStrategy, ErrorKind, Priority, Request, RetryPolicy, TrimLevel, Visibility};

use super::site::PICTURES;
use super::{Bound, Cell, HOSTS, Waiting, World};
use crate::support::screen::url;

impl World {
    pub(super) fn act(&mut self) {
        let cell = self.rng.usize(..self.cells.len());
        let host = self.rng.usize(..HOSTS);
        let picture = self.rng.u8(..PICTURES);
        let manager = self.screen.alight.with(&self.hosts[host]);
        match self.rng.u8(..50) {
            0..=5 => self.bind(cell, host, picture),
            6 => self.cells[cell]
                .bound
                .iter()
                .for_each(|bound| self.cells[cell].bind(&bound.request)),
            7 => {
                self.cells[cell].bindings().iter().for_each(|binding| binding.clear());
                self.cells[cell].bound = None;
            }
            8 => self.cells[cell] = Cell::new(),
            9..=11 => {
                let size = (self.rng.u32(4..7), 9);
                self.cells[cell].bindings().iter().for_each(|binding| binding.set_size(size));
            }
            12..=14 => {
                let choices = [
                    Visibility::Visible,
                    Visibility::Visible,
                    Visibility::Hidden,
                    Visibility::Detached,
                ];
                let visibility = self.rng.choice(choices).unwrap();
                self.cells[cell].visibility = visibility;
                self.cells[cell]
                    .bindings()
                    .iter()
                    .for_each(|binding| binding.set_visibility(visibility));
            }
            15 => {
                let pending = self.request(host, picture).submit();
                self.futures.push(Waiting { host, picture, pending });
            }
            16 => drop(self.futures.pop()),
            17 => {
                self.request(host, picture).preload();
                self.preloads.push(Waiting { host, picture, pending: () });
            }
            18 => {
                let pending = (
                    manager.load(url(picture)).download(),
                    self.site.changes[usize::from(picture)],
                );
                self.downloads.push(Waiting { host, picture, pending });
            }
            19 | 20 => self.hosts[host].stop(),
            21..=24 => self.hosts[host].start(),
            25 if self.rng.bool() => manager.pause(),
            25 => manager.pause_all(),
            26 | 27 => manager.resume(),
            28 => self.destroy(host),
            29 => self.screen.alight.connectivity().reconnect(),
            30 => self.screen.alight.trim_memory(TrimLevel::from_android(self.rng.i32(..90))),
            31 => {
                self.site.changes[usize::from(picture)] += 1;
                drop(self.screen.alight.invalidate(url(picture)));
            }
            32 => self.screen.clock.advance(Duration::from_secs(self.rng.u64(1..40))),
            33..=36 => self.site.change(picture, &mut self.rng, &self.screen),
            37 | 38 => _ = self.screen.dispatcher.run_all(),
            39 | 40 => self.check_at_rest(),
            41 => self.check_that_no_older_version_follows_a_newer(picture),
            _ => {
                for _ in 0..4 {
                    self.screen
                        .executor
                        .run_one(self.rng.usize(..self.screen.executor.queued().max(1)));
                    self.check_downloads();
                }
            }
        }
    }

    fn request(&mut self, host: usize, picture: u8) -> Request {
        let request = self.screen.alight.with(&self.hosts[host]).load(url(picture));
        match self.rng.u8(..14) {
            0 => request.size(8, 8),
            1 => request.skip_memory_cache(true),
            2 => request.priority(Priority::Immediate),
            3 => request.priority(Priority::Low),
            4 => request.disk_strategy(DiskStrategy::Resource),
            5 => request.disk_strategy(DiskStrategy::Data),
            6 => request.disk_strategy(DiskStrategy::None),
            7 => request.retry(RetryPolicy::new(1)),
            8 => request.only_from_cache(true),
            _ => request,
        }
    }

    fn bind(&mut self, cell: usize, host: usize, picture: u8) {
        let other = self.rng.u8(..PICTURES);
        let main = self.request(host, picture);
        let second = self.request(host, other);
        let (request, pictures) = match self.rng.u8(..5) {
            0 | 1 => (main.thumbnail(second), vec![picture, other]),
            2 => (main.error_request(second), vec![picture, other]),
            _ => (main, vec![picture]),
        };
        self.cells[cell].bind(&request);
        self.cells[cell].bound = Some(Bound { host, pictures, request });
    }

    pub(super) fn destroy(&mut self, host: usize) {
        self.hosts[host].destroy();
        let is_gone = |host: usize| self.hosts[host].is_destroyed();
        for cell in &mut self.cells {
            cell.bound.take_if(|bound| is_gone(bound.host));
        }
        for future in self.futures.extract_if(.., |future| is_gone(future.host)) {
            let outcome = future.pending.wait_timeout(Duration::ZERO);
            assert!(
                !outcome.is_err_and(|error| error.kind() == ErrorKind::Timeout),
                "a future outlives its host"
            );
        }
        self.downloads.retain(|download| !is_gone(download.host));
        self.preloads.retain(|preload| !is_gone(preload.host));
        self.renew_hosts();
    }
}
