//! Watches a body fill: progress, previews, and stopping once enough is in.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, SystemTime};

use super::{Driver, Thread};
use crate::bytes::Bytes;
use crate::engine::plan::SourceKey;
use crate::fetch::{BodyInfo, BodyObserver, Progress};

const FRAME: Duration = Duration::from_micros(16_667);
/// Closing a connection early is only worth it if it saves this much.
const LEAST_SAVING: u64 = 256 << 10;

pub(super) struct Observer {
    driver: Arc<Driver>,
    source: SourceKey,
    is_local: bool,
    reported_at: Option<SystemTime>,
    /// The length at which to look at the bytes again. It grows by an eighth each time, so that all
    /// the looks together cost a fixed multiple of the body.
    next_look: usize,
}

impl Observer {
    pub(super) fn new(driver: Arc<Driver>, source: SourceKey, is_local: bool) -> Self {
        Self { driver, source, is_local, reported_at: None, next_look: 0 }
    }

    fn report(&mut self, progress: Progress) {
        let now = self.driver.backends.clock.now();
        if self
            .reported_at
            .is_none_or(|last| now.duration_since(last).map_or(true, |gap| gap >= FRAME))
        {
            self.reported_at = Some(now);
            self.driver.send(Thread::Worker, |machine| machine.progressed(self.source, progress));
        }
    }

    fn has_enough(&self, bytes: &[u8], info: &BodyInfo) -> bool {
        let saving = info.length.map_or(0, |length| length.saturating_sub(bytes.len() as u64));
        if info.resume_token.is_none() || saving < LEAST_SAVING {
            return false;
        }
        let loads = self
            .driver
            .query(|machine| machine.loads_that_may_stop_early(self.source))
            .unwrap_or_default();
        !loads.is_empty()
            && loads.iter().all(|load| self.driver.pipeline.prefix_suffices(bytes, &load.decode))
    }
}

impl BodyObserver for Observer {
    fn on_bytes(&mut self, bytes: &[u8], added: usize, info: &BodyInfo) -> ControlFlow<()> {
        if self.is_local {
            return ControlFlow::Continue(());
        }
        self.driver.bytes_fetched.fetch_add(added as u64, Ordering::Relaxed);
        self.report(Progress { received: bytes.len() as u64, total: info.length });
        if bytes.len() < self.next_look || info.length == Some(bytes.len() as u64) {
            return ControlFlow::Continue(());
        }
        self.next_look = bytes.len() + bytes.len() / 8;
        if self.has_enough(bytes, info) {
            return ControlFlow::Break(());
        }
        if self.driver.query(|machine| machine.wants_previews(self.source)) {
            let so_far = Bytes::from(bytes.to_vec());
            self.driver.send(Thread::Worker, |machine| machine.offer_preview(self.source, &so_far));
        }
        ControlFlow::Continue(())
    }

    fn opens_file(&self, head: &[u8]) -> bool {
        let wants_pictures =
            self.driver.query(|machine| machine.loads_that_may_stop_early(self.source));
        wants_pictures.is_some() && self.driver.pipeline.opens_file(head)
    }
}
