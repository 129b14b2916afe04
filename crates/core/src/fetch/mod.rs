//! Getting the bytes of a source.

mod body;
mod fetcher;
mod header;
mod request;

pub use body::{Body, BodyInfo, Progress, ResumePoint};
pub(crate) use body::{BodyObserver, Partial};
pub use fetcher::{Fetched, Fetcher};
pub use header::{Header, HeaderProvider};
pub use request::FetchRequest;
