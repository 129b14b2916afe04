//! The settings of HTTP.

use std::fmt;
use std::time::Duration;

/// Settings for an [`HttpFetcher`](crate::HttpFetcher) and its transport.
///
/// ```
/// # use alight_net::{HttpOptions, Proxy};
/// let mut options = HttpOptions::default();
/// options.user_agent = "Gallery/2.1".into();
/// options.proxy = Proxy::Url("http://proxy.example.org:3128".into());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HttpOptions {
    /// Sent unless the request has its own; empty sends none. Default: `alight/` and the version.
    pub user_agent: String,
    /// How long reaching a server may take. Default: 10 seconds.
    pub connect_timeout: Duration,
    /// How long a server may send nothing. A download has no overall deadline. Default: 15 seconds.
    pub read_timeout: Duration,
    /// Default: [`Proxy::System`].
    pub proxy: Proxy,
    /// Certificates to trust beside the system's. Each item is one in DER or any number in PEM.
    /// Default: none.
    pub root_certificates: Vec<Vec<u8>>,
    /// How many redirects one fetch follows. Default: 10.
    pub max_redirects: u32,
}

impl Default for HttpOptions {
    fn default() -> Self {
        Self {
            user_agent: concat!("alight/", env!("CARGO_PKG_VERSION")).into(),
            connect_timeout: Duration::from_secs(10),
            read_timeout: Duration::from_secs(15),
            proxy: Proxy::System,
            root_certificates: Vec::new(),
            max_redirects: 10,
        }
    }
}

/// Which proxy requests go through.
#[derive(Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proxy {
    /// As `https_proxy`, `http_proxy`, `all_proxy` and `no_proxy` say or, with none set, the system's
    /// settings. Loopback addresses are reached directly.
    #[default]
    System,
    /// Every server is reached directly.
    None,
    /// Every request goes through this `http` or `https` URL, which may hold `user:password@`.
    Url(String),
}

impl fmt::Debug for Proxy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::System => f.write_str("System"),
            Self::None => f.write_str("None"),
            Self::Url(url) => write!(f, "Url({})", alight_core::Source::url(url)),
        }
    }
}
