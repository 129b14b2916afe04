//! The engine: a state machine, and a thin driver that runs its effects.
//!
//! ```text
//! caller --event--> Machine --effects--> Driver --> executor, I/O and decoding threads, dispatcher
//!                      ^                                  |
//!                      +------------- event --------------+
//! ```
//!
//! The machine is made of parts. Each owns one table, gives orders only to the part below it, and
//! hands news for the part above back to the machine, which passes it on.
//!
//! ```text
//! managers               which hosts may run
//!    |
//! requests               what each target is shown and told
//!    |         \
//! jobs      animations   one for each result; one for each set of targets that play in step
//!    |          |
//! sources       |        one for each URL or file and account: its version, download and writes
//!    |          |
//! queues                 what starts next, by rank, within the memory budget
//! ```
//!
//! No part does I/O, reads a clock or runs the user's code, not even a destructor: whatever a part
//! takes out of its table goes to `Context::discard`. `docs/architecture.md` has a glossary.

mod animations;
mod config;
mod context;
mod disk_policy;
mod driver;
mod effect;
#[cfg(test)]
mod fixtures;
mod handle;
mod ids;
mod jobs;
mod keys;
mod load;
mod machine;
mod managers;
mod queues;
mod requests;
mod sources;
mod statistics;

pub use config::{Backends, EngineSettings};
pub(crate) use driver::ManagerLink;
pub use driver::has_unfinished_writes;
pub use handle::Engine;
pub(crate) use managers::ManagerEvent;
pub use queues::Concurrency;
pub use statistics::{Hits, Statistics};
