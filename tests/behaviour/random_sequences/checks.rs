//! The promises that hold whatever happens.

use std::collections::HashSet;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use alight::testing::TargetEvent;
use alight::{Alight, ErrorKind, Slot, SlotStatus, Visibility};

use super::site::{Caching, PICTURES, picture_of, version_of};
use super::{BUDGET, World};
use crate::support::screen::{Screen, url};

impl World {
    /// After every action.
    pub(super) fn check(&mut self) {
        for cell in &mut self.cells {
            let pictures = cell.bound.as_ref().map_or(&[][..], |bound| &bound.pictures);
            for event in cell.target.take_events() {
                match &event {
                    TargetEvent::Cleared(_) | TargetEvent::HostDestroy => {}
                    TargetEvent::Ready(image, _) | TargetEvent::Frame(image) => {
                        assert!(pictures.contains(&picture_of(image)), "another request's picture");
                    }
                    _ => assert!(cell.bound.is_some(), "{event:?} came after the end"),
                }
                match event {
                    TargetEvent::Ready(..) | TargetEvent::Failed(..) => cell.has_ended = true,
                    TargetEvent::Started(_) | TargetEvent::Cleared(_) => cell.has_ended = false,
                    _ => {}
                }
            }
            let mut shown = cell.target.shown().into_iter().chain(cell.slot.image());
            assert!(
                shown.all(|image| pictures.contains(&picture_of(&image))),
                "a wrong picture shows"
            );
        }
        let stats = self.screen.alight.statistics();
        assert!(
            stats.memory.cached_bytes.max(stats.pixel_pool_bytes).max(stats.byte_pool_bytes)
                <= BUDGET
        );
        assert!(stats.downloads <= 2 && stats.decodes <= 2);
        let running = self.screen.fetcher.running();
        assert_eq!(
            HashSet::<&String>::from_iter(&running).len(),
            running.len(),
            "one URL downloads twice"
        );
        self.check_downloads();
    }

    /// Another run of the application finds what a `download` has just said is stored.
    pub(super) fn check_downloads(&mut self) {
        self.downloads.retain_mut(|download| {
            let (pending, changes) = &mut download.pending;
            let Poll::Ready(outcome) =
                Pin::new(pending).poll(&mut Context::from_waker(Waker::noop()))
            else {
                return true;
            };
            if let (Ok(()), Some(folder)) = (outcome, &self.folder)
                && *changes == self.site.changes[usize::from(download.picture)]
            {
                let later = Screen::with(Alight::builder().disk_cache_dir(folder.path()));
                let cached =
                    later.manager().load(url(download.picture)).only_from_cache(true).bytes();
                assert!(later.finish(cached).is_ok(), "a download is not on disk");
            }
            false
        });
    }

    /// With all work done, but for the answers that the server holds back.
    pub(super) fn check_at_rest(&mut self) {
        self.screen.settle();
        let may_load = |host: usize| !self.screen.alight.with(&self.hosts[host]).is_paused();
        let mut wanted = Vec::new();
        for cell in &self.cells {
            let Some(bound) = &cell.bound else { continue };
            let may_load = may_load(bound.host) && cell.visibility != Visibility::Detached;
            match cell.slot.status() {
                SlotStatus::Paused => {
                    assert!(!may_load, "a slot that may load says that it is paused")
                }
                SlotStatus::Loading => assert!(may_load, "a paused slot says that it loads"),
                _ => {}
            }
            wanted.extend(bound.pictures.iter().filter(|_| may_load));
        }
        let futures = self.futures.iter().map(|future| (future.host, future.picture));
        let downloads = self.downloads.iter().map(|download| (download.host, download.picture));
        let preloads = self.preloads.iter().map(|preload| (preload.host, preload.picture));
        let others = futures.chain(downloads).chain(preloads);
        wanted.extend(others.filter(|&(host, _)| may_load(host)).map(|(_, picture)| picture));
        let wanted = Vec::from_iter(wanted.into_iter().map(url));
        assert!(
            self.screen.fetcher.running().iter().all(|url| wanted.contains(url)),
            "work runs for stopped hosts alone"
        );
    }

    /// Loads a picture at one size, then binds it at another.
    pub(super) fn check_that_no_older_version_follows_a_newer(&mut self, picture: u8) {
        let host = self.hosts[0].child();
        let request = self.screen.alight.with(&host).load(url(picture));
        if let Ok(newer) = self.screen.finish(request.clone().size(self.rng.u32(9..16), 16)) {
            let slot = Slot::new();
            request.into_target(&slot);
            assert!(
                slot.image().is_none_or(|image| version_of(&image) >= version_of(&newer)),
                "an older version is served"
            );
        }
    }

    pub(super) fn finish(mut self) {
        (0..PICTURES)
            .for_each(|picture| _ = self.site.publish(picture, Caching::NoStore, &self.screen));
        self.hosts.iter().for_each(|host| host.start());
        self.hosts.iter().for_each(|host| self.screen.alight.with(host).resume());
        self.screen.advance(Duration::from_secs(5));
        self.check();
        self.check_at_rest();
        self.check_liveness();
        self.check_that_binding_anew_loads_what_was_invalidated();
        self.check_that_nothing_is_left();
    }

    /// Every request that may run has ended or is showing its picture.
    fn check_liveness(&mut self) {
        for cell in self
            .cells
            .iter()
            .filter(|cell| cell.bound.is_some() && cell.visibility != Visibility::Detached)
        {
            assert!(cell.has_ended, "a target's request never ended");
            assert!(
                matches!(cell.slot.status(), SlotStatus::Ready | SlotStatus::Failed(_)),
                "a slot's request never ended"
            );
        }
        for future in self.futures.drain(..) {
            match future.pending.wait_timeout(Duration::ZERO) {
                Ok(image) => assert_eq!(picture_of(&image), future.picture),
                Err(error) => assert_ne!(error.kind(), ErrorKind::Timeout, "a future never ended"),
            }
        }
        assert!(self.downloads.is_empty(), "a download never ended");
        assert_eq!(self.screen.alight.statistics().jobs, 0);
    }

    fn check_that_binding_anew_loads_what_was_invalidated(&mut self) {
        let newest = Vec::from_iter((0..PICTURES).map(|picture| {
            drop(self.screen.alight.invalidate(url(picture)));
            self.site.publish(picture, Caching::ForEver, &self.screen)
        }));
        for cell in self.cells.iter().filter(|cell| cell.visibility != Visibility::Detached) {
            let Some(bound) = &cell.bound else { continue };
            // Such a request fails, and keeps the picture that it had.
            if bound.request.is_equivalent(&bound.request.clone().only_from_cache(true))
                || bound.pictures.len() > 1
            {
                continue;
            }
            cell.bind(&bound.request);
            self.screen.settle();
            let version = cell.slot.image().as_ref().map(version_of);
            assert_eq!(
                version,
                Some(newest[usize::from(bound.pictures[0])]),
                "a picture is never loaded again"
            );
        }
        self.check();
    }

    fn check_that_nothing_is_left(mut self) {
        self.destroy(0);
        self.screen.settle();
        self.check();
        let stats = self.screen.alight.statistics();
        assert_eq!(
            [stats.requests, stats.downloads, stats.decodes, stats.disk_writes, stats.animations],
            [0; 5]
        );
        assert_eq!(
            [
                stats.memory.in_use_bytes,
                stats.body_bytes,
                stats.decode_bytes,
                stats.animation_bytes,
                stats.disk_write_bytes
            ],
            [0; 5]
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
