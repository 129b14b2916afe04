//! The transport on reqwest.

mod clients;
mod transport;

pub use transport::ReqwestTransport;
