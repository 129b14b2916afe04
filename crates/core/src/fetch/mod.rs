//! Getting the bytes of a source.

mod body;
mod body_info;
mod excerpting;
mod fetcher;
mod header;
mod observer;
mod request;

pub use body::Body;
pub use body_info::{BodyInfo, Progress, ResumePoint};
pub(crate) use excerpting::{Excerpting, START_BYTES};
pub use fetcher::{Fetched, Fetcher};
pub use header::{Header, HeaderProvider};
pub(crate) use observer::{BodyObserver, EarlyStop, Partial};
pub use request::FetchRequest;
