//! The two built-in transports, and what they share.
//!
//! Both work on threads of their own, and pass the response to the fetcher through a [`relay`].

mod failure;
mod idle;
mod proxy;
mod relay;
#[cfg(feature = "reqwest")]
mod reqwest;
mod settings;
#[cfg(feature = "tls")]
mod tls;
#[cfg(feature = "ureq")]
mod ureq;

#[cfg(feature = "reqwest")]
pub use self::reqwest::ReqwestTransport;
#[cfg(feature = "ureq")]
pub use self::ureq::UreqTransport;
