mod bodies;
mod client;
mod compression;
mod connections;
mod freshness;
mod headers;
#[cfg(all(feature = "reqwest", feature = "tls"))]
mod http2;
mod proxies;
mod redirects;
mod resuming;
mod statuses;
#[cfg(feature = "tls")]
mod tls;
mod urls;
