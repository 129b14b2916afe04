//! Lets a large download rest between its chunks, when the queues say so.

use std::future::poll_fn;
use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::task::ready;

use super::{Driver, Thread};
use crate::engine::queues::Permit;
use crate::runtime::BoxFuture;

/// A body's first bytes are free, so that the preload of an ordinary picture never rests.
const FREE_BYTES: usize = 2 << 20;
/// The engine is asked once for this many bytes.
const STEP_BYTES: usize = 128 << 10;

/// The bytes that a download has received and not been charged for. Its observer adds to them.
#[derive(Clone, Default)]
pub(super) struct UnchargedBytes(Arc<AtomicUsize>);

impl UnchargedBytes {
    /// Called when `added` bytes have made the body `length` long.
    pub(super) fn add(&self, added: usize, length: usize) {
        self.0.fetch_add(added.min(length.saturating_sub(FREE_BYTES)), Ordering::Relaxed);
    }

    fn take_step(&self) -> Option<usize> {
        (self.0.load(Ordering::Relaxed) >= STEP_BYTES).then(|| self.0.swap(0, Ordering::Relaxed))
    }
}

impl Driver {
    /// Runs `fetch`, but does not poll it while it has to rest. Its connection then fills up, which
    /// slows the server down.
    pub(super) async fn paced<T>(
        self: &Arc<Self>,
        permit: &Permit,
        uncharged: &UnchargedBytes,
        fetch: impl Future<Output = T>,
    ) -> T {
        let mut fetch = pin!(fetch);
        let mut rest: Option<BoxFuture<()>> = None;
        poll_fn(|context| {
            if let Some(bytes) = uncharged.take_step() {
                let delay =
                    self.send(Thread::Worker, |machine| machine.charge_download(permit, bytes));
                rest = delay.map(|delay| self.backends.clock.sleep(delay));
            }
            if let Some(timer) = &mut rest {
                ready!(timer.as_mut().poll(context));
                rest = None;
            }
            fetch.as_mut().poll(context)
        })
        .await
    }
}
