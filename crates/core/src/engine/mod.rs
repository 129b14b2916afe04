//! The engine: a state machine, and a thin driver that runs its effects.
//!
//! ```text
//! caller --event--> Machine --effects--> Driver --> executor, I/O and decoding threads, dispatcher
//!                      ^                                  |
//!                      +------------- event --------------+
//! ```

mod config;
mod driver;
mod handle;
mod keys;
mod machine;
mod plan;
mod queue;
mod statistics;

pub use config::{Backends, EngineSettings};
pub(crate) use driver::ManagerLink;
pub use handle::Engine;
pub(crate) use machine::ManagerEvent;
pub use queue::Concurrency;
pub use statistics::{Hits, Statistics};
