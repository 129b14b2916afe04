//! Watches a body fill: memory, progress, previews, and stopping once enough is in.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, SystemTime};

use super::pacing::UnchargedBytes;
use super::{Driver, Thread};
use crate::bytes::Bytes;
use crate::cache::CacheKey;
use crate::decode::{Excerpt, Needed};
use crate::engine::load::Load;
use crate::engine::sources::Audience;
use crate::fetch::{BodyInfo, BodyObserver, EarlyStop, Progress};
use crate::options::Output;

/// Progress is reported at most once in this time, which is one frame of a screen.
const PROGRESS_INTERVAL: Duration = Duration::from_micros(16_667);
/// Closing a connection early is only worth it if it saves this much.
const LEAST_SAVING: u64 = 256 << 10;
/// No format takes this long to show what it is.
const REFUSAL_BYTES: usize = 1 << 20;

/// The engine's side of one fetch's body.
pub(super) struct Observer {
    driver: Arc<Driver>,
    source: CacheKey,
    /// `None` for a local source.
    origin: Option<Arc<str>>,
    is_multiplexed: AtomicBool,
    reported_at: Option<SystemTime>,
    /// The length at which to look at the bytes again. It grows by an eighth each time, so that all
    /// the looks together cost a fixed multiple of the body.
    next_look: usize,
    served_results: Vec<CacheKey>,
    uncharged: UnchargedBytes,
}

impl Observer {
    pub(super) fn new(driver: Arc<Driver>, load: &Load, uncharged: UnchargedBytes) -> Self {
        Self {
            driver,
            source: load.keys.original,
            origin: load.origin().cloned(),
            is_multiplexed: AtomicBool::new(false),
            reported_at: None,
            next_look: 0,
            served_results: Vec::new(),
            uncharged,
        }
    }

    fn report(&mut self, progress: Progress) {
        let now = self.driver.backends.clock.now();
        let is_due = |last| now.duration_since(last).map_or(true, |gap| gap >= PROGRESS_INTERVAL);
        if self.reported_at.is_none_or(is_due) {
            self.reported_at = Some(now);
            self.driver.send(Thread::Worker, |machine| machine.progressed(self.source, progress));
        }
    }

    fn audience(&self) -> Audience {
        self.driver.query(|machine| machine.audience(self.source))
    }

    /// Answers those who want only the size and format, as soon as `bytes` tell them.
    fn probe(&self, audience: &Audience, bytes: &[u8]) {
        if audience.loads.iter().any(|load| load.output == Output::SourceInfo)
            && let Some(info) = self.driver.pipeline.probe(bytes)
        {
            self.driver.send(Thread::Worker, |machine| machine.probed(self.source, &info));
        }
    }

    fn has_enough(&self, audience: &Audience, bytes: &[u8], info: &BodyInfo) -> bool {
        let saving = info.length.map_or(0, |length| length.saturating_sub(bytes.len() as u64));
        let is_served = |load: &Arc<Load>| {
            load.output == Output::Image
                && self.driver.pipeline.prefix_suffices(bytes, &load.decode)
        };
        info.resume_token.is_some()
            && saving >= LEAST_SAVING
            && !audience.loads.is_empty()
            && audience.loads.iter().all(is_served)
    }
}

impl BodyObserver for Observer {
    fn reserve(&mut self, bytes: usize) -> bool {
        self.driver.send(Thread::Worker, |machine| machine.grow_body(self.source, bytes))
    }

    fn on_bytes(&mut self, bytes: &[u8], added: usize, info: &BodyInfo) -> ControlFlow<EarlyStop> {
        if self.origin.is_none() {
            return ControlFlow::Continue(());
        }
        self.driver.bytes_fetched.fetch_add(added as u64, Ordering::Relaxed);
        self.uncharged.add(added, bytes.len());
        self.report(Progress { received: bytes.len() as u64, total: info.length });
        if bytes.len() < self.next_look || info.length == Some(bytes.len() as u64) {
            return ControlFlow::Continue(());
        }
        self.next_look = bytes.len() + bytes.len() / 8;
        if bytes.len() >= REFUSAL_BYTES
            && let Some(error) = self.driver.pipeline.refusal(bytes)
        {
            return ControlFlow::Break(EarlyStop::Refused(error));
        }
        let audience = self.audience();
        self.probe(&audience, bytes);
        if self.has_enough(&audience, bytes, info) {
            return ControlFlow::Break(EarlyStop::Enough);
        }
        if audience.wants_previews {
            let so_far = Bytes::from(bytes.to_vec());
            self.driver.send(Thread::Worker, |machine| machine.offer_prefix(self.source, &so_far));
        }
        ControlFlow::Continue(())
    }

    fn needs(&mut self, excerpt: &Excerpt) -> Needed {
        let loads = self.audience().loads;
        self.served_results = loads.iter().map(|load| load.keys.result).collect();
        // With nobody waiting, a target may be about to bind again, for any kind of file.
        let mut needed = if loads.is_empty() { Needed::Everything } else { Needed::Nothing };
        for load in &loads {
            let own = match load.output {
                Output::Image | Output::SourceInfo => {
                    self.driver.pipeline.needs(excerpt, &load.decode)
                }
                Output::Bytes | Output::Stored => Needed::Everything,
            };
            if own == Needed::Everything || needed == Needed::Nothing {
                needed = own;
            }
        }
        needed
    }

    fn on_excerpt_bytes(&mut self, excerpt: &Excerpt, added: usize) {
        self.driver.bytes_fetched.fetch_add(added as u64, Ordering::Relaxed);
        let received = excerpt.pieces().map(|(_, bytes)| bytes.len() as u64).sum();
        self.report(Progress { received, total: None });
    }

    fn served_results(&self) -> Vec<CacheKey> {
        self.served_results.clone()
    }

    fn opens_file(&self, head: &[u8]) -> bool {
        let audience = self.audience();
        self.probe(&audience, head);
        let needs_all_bytes =
            |load: &Arc<Load>| matches!(load.output, Output::Bytes | Output::Stored);
        !audience.loads.iter().any(needs_all_bytes) && self.driver.pipeline.opens_file(head)
    }

    fn on_multiplexed(&self) {
        if let Some(origin) = &self.origin
            && !self.is_multiplexed.swap(true, Ordering::Relaxed)
        {
            self.driver.send(Thread::Worker, |machine| machine.set_multiplexing(origin, true));
        }
    }

    fn is_multiplexed(&self) -> bool {
        self.is_multiplexed.load(Ordering::Relaxed)
    }
}
