//! The transport on ureq.

mod transport;
mod wire;

pub use transport::UreqTransport;
