//! The transport on ureq.
//!
//! ```text
//! an agent's connection:   TCP, SOCKS or a proxy's tunnel ─► Patient ─► TLS ─► Quirks
//! ```

mod agents;
mod exchange;
mod patient;
mod quirks;
#[cfg(feature = "tls")]
mod tls;
mod transport;

pub use transport::UreqTransport;
