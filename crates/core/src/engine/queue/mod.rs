//! Who waits for what, and what runs next. Nothing here knows about pictures.

mod downloads;
mod scheduler;
mod subscribers;
mod ticket;

pub use scheduler::Concurrency;
pub(super) use scheduler::{Lane, Place, Scheduler};
pub(super) use subscribers::Subscribers;
