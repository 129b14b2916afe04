//! The fetchers of alight.
//!
//! ```text
//! HttpFetcher ── redirects, headers, freshness, resuming, gzip ──► Transport ─┬─ ReqwestTransport
//!                                                                             ├─ UreqTransport
//! FileFetcher, AssetFetcher, DataUrlFetcher, BytesFetcher                     └─ your own
//! ```
//!
//! [`HttpFetcher`] holds every HTTP rule. A [`Transport`] only carries one request and its response,
//! so all behave alike. Every fetcher can be polled on any executor, and stops when its future is
//! dropped.
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `reqwest` | yes | `ReqwestTransport` |
//! | `ureq` | no | `UreqTransport` |
//! | `tls` | yes | HTTPS in both, through rustls |

#[cfg(any(feature = "reqwest", feature = "ureq"))]
mod client;
mod errors;
mod fingerprint;
mod http;
mod local;

#[cfg(feature = "reqwest")]
pub use client::ReqwestTransport;
#[cfg(feature = "ureq")]
pub use client::UreqTransport;
pub use http::{
    HttpFetcher, HttpOptions, HttpRequest, HttpResponse, Proxy, ResponseBody, Transport,
};
pub use local::{AssetFetcher, BytesFetcher, DataUrlFetcher, FileFetcher};
