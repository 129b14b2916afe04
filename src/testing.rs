//! Test your screens with no network, no threads and no waiting. It needs the `testing` feature.
//!
//! ```
//! use alight::testing::{Harness, RecordingTarget, Reply};
//! use alight::Host;
//!
//! let harness = Harness::new();
//! harness.fetcher.reply("https://example.org/a.png", Reply::offline());
//!
//! let (page, target) = (Host::new(), RecordingTarget::new());
//! harness.alight.with(&page).load("https://example.org/a.png").into_target(&target);
//! harness.settle();
//! assert_eq!(target.take_names(), ["started", "failed"]);
//!
//! harness.alight.connectivity().reconnect();
//! assert_eq!(target.take_names(), ["started"]);
//! ```

use std::sync::Arc;
use std::time::Duration;

pub use alight_core::testing::{
    ManualClock, ManualDispatcher, ManualExecutor, RecordingTarget, Reply, ScriptedFetcher,
    TargetEvent,
};
use alight_core::{Clock, Error, Pending};

use crate::builder::Builder;
use crate::loader::Alight;

/// A loader that does all its work on the test's thread, and only when told. Decoding and the
/// caches are real.
///
/// Report the network with [`Alight::connectivity`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Harness {
    /// The loader to give to the code under test.
    pub alight: Alight,
    /// Answers for every URL that no fetcher of the builder's takes first.
    pub fetcher: Arc<ScriptedFetcher>,
    /// The loader's time.
    pub clock: Arc<ManualClock>,
    /// Holds fetches, disk work and decodes.
    pub executor: Arc<ManualExecutor>,
    /// Holds deliveries. Its thread is the one that made the harness.
    pub dispatcher: Arc<ManualDispatcher>,
}

impl Harness {
    /// A harness over a loader with the defaults.
    pub fn new() -> Self {
        Self::with_builder(Alight::builder())
            .expect("with no thread to start, the defaults cannot fail")
    }

    /// A harness over the loader that `builder` describes, with its threads and clock replaced.
    ///
    /// # Errors
    /// As [`Builder::build`].
    pub fn with_builder(mut builder: Builder) -> Result<Self, Error> {
        let (fetcher, clock, executor, dispatcher): (
            Arc<ScriptedFetcher>,
            Arc<ManualClock>,
            Arc<ManualExecutor>,
            Arc<ManualDispatcher>,
        ) = Default::default();
        let scripted = fetcher.clone();
        builder.modules.insert(
            0,
            Box::new(move |registry: &mut alight_core::Registry| {
                _ = registry.prepend_fetcher(scripted)
            }),
        );
        builder.workers = Some(executor.clone());
        let alight = builder
            .executor(executor.clone())
            .clock(clock.clone())
            .dispatcher(dispatcher.clone())
            .build()?;
        Ok(Self { alight, fetcher, clock, executor, dispatcher })
    }

    /// Works and delivers until only held replies and timers are left.
    pub fn settle(&self) {
        while self.executor.run_all() + self.dispatcher.run_all() > 0 {}
    }

    /// Lets `span` pass, settling at each timer on the way.
    pub fn advance(&self, span: Duration) {
        let start = self.clock.now();
        let left =
            || span.saturating_sub(self.clock.now().duration_since(start).unwrap_or_default());
        self.settle();
        while !left().is_zero() {
            self.clock.advance(self.clock.next_timer().map_or(left(), |next| next.min(left())));
            self.settle();
        }
    }

    /// Settles and takes the result. Use it in place of `wait`, which would block for ever.
    ///
    /// # Errors
    /// The load's own, or a timeout if it is still held, paused or waiting for a timer.
    pub fn finish<T>(&self, pending: impl IntoFuture<IntoFuture = Pending<T>>) -> Result<T, Error> {
        let pending = pending.into_future();
        self.settle();
        pending.wait_timeout(Duration::ZERO)
    }
}

impl Default for Harness {
    fn default() -> Self {
        Self::new()
    }
}
