//! The fetchers of alight.
//!
//! ```text
//! HttpFetcher ── redirects, cookies, freshness, ──► Interceptors ──► Transport ─┬─ ReqwestTransport
//!                resuming, compression                                          ├─ UreqTransport
//! FileFetcher, AssetFetcher, DataUrlFetcher, BytesFetcher                       └─ your own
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
//! | `brotli` | yes | Bodies compressed with Brotli |
//! | `reqwest-013` | no | `ReqwestTransport::with_reqwest_013`, for your own `reqwest::Client` |
//! | `ureq-3` | no | `UreqTransport::with_ureq_3`, for your own `ureq::Agent` |
//! | `rustls-023` | no | `HttpOptions::set_rustls_023`, for your own `rustls::ClientConfig` |

#[cfg(any(feature = "reqwest", feature = "ureq"))]
mod client;
mod errors;
mod fingerprint;
mod http;
mod local;
mod patience;

#[cfg(feature = "reqwest")]
pub use client::ReqwestTransport;
#[cfg(feature = "ureq")]
pub use client::UreqTransport;
pub use http::{
    CookieJar, HttpFetcher, HttpOptions, HttpRequest, HttpResponse, Interceptor, Proxy,
    ResponseBody, TokenRefresh, TokenSource, Transport,
};
pub use local::{AssetFetcher, BytesFetcher, DataUrlFetcher, FileFetcher};
