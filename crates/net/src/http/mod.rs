//! The rules of HTTP, over any transport.
//!
//! ```text
//! HttpFetcher ─► Fetch ─► for each Hop: cookies ─► interceptors ─► watchdog ─► Transport
//!                  └─► Download ─► codings ─► Body
//! ```

mod alarm;
mod caching;
mod coding;
mod cookies;
mod download;
mod fetch;
mod fetcher;
mod headers;
mod hop;
mod interceptor;
mod negotiation;
mod network_change;
mod options;
mod request;
mod response;
mod resume;
mod status;
mod token_refresh;
mod transport;
mod watchdog;

pub use cookies::CookieJar;
pub use fetcher::HttpFetcher;
pub use interceptor::Interceptor;
pub use options::{HttpOptions, Proxy};
pub use request::HttpRequest;
pub use response::{HttpResponse, ResponseBody};
pub use token_refresh::{TokenRefresh, TokenSource};
pub use transport::Transport;
