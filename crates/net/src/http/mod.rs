//! The rules of HTTP, over any transport.

mod coding;
mod download;
mod fetcher;
mod freshness;
mod headers;
mod hop;
mod options;
mod resume;
mod status;
mod transport;
mod validator;
mod watchdog;

pub use fetcher::HttpFetcher;
pub use options::{HttpOptions, Proxy};
pub use transport::{HttpRequest, HttpResponse, ResponseBody, Transport};
