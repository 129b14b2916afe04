//! The transport on reqwest.

mod clients;
mod exchange;
mod silence;
mod transport;

pub use transport::ReqwestTransport;
