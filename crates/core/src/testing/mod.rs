//! Stand-ins for the network, the clock, the threads and the screen, so that a test decides what
//! happens when.

mod clock;
mod fetcher;
mod target;
mod threads;

pub use clock::ManualClock;
pub use fetcher::{Reply, ScriptedFetcher};
pub use target::{RecordingTarget, TargetEvent};
pub use threads::{ManualDispatcher, ManualExecutor};
