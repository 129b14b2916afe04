//! The fetchers, against real servers on loopback and real files. Every HTTP test runs over each
//! client that is built in, so run them with `--all-features`.

mod local_sources;
mod own_transport;

#[cfg(any(feature = "reqwest", feature = "ureq"))]
mod http;
