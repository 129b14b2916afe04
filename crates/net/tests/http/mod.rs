mod bodies;
mod client;
mod compression;
mod connections;
mod cookies;
mod freshness;
#[cfg(unix)]
mod frozen;
mod headers;
mod hops;
#[cfg(all(feature = "reqwest", feature = "tls"))]
mod http2;
mod interceptors;
mod negotiation;
mod network_change;
#[cfg(any(feature = "reqwest-013", feature = "ureq-3"))]
mod own_clients;
mod proxies;
mod redirects;
mod resuming;
mod statuses;
mod timeouts;
#[cfg(feature = "tls")]
mod tls;
mod tokens;
mod urls;
mod variants;
