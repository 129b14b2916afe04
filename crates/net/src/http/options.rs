//! The settings of HTTP.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::time::Duration;

use super::cookies::CookieJar;
use super::interceptor::Interceptor;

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
    pub(super) interceptors: Vec<Hook<dyn Interceptor>>,
    pub(super) cookie_jar: Option<Hook<dyn CookieJar>>,
    #[cfg(feature = "tls")]
    pub(crate) rustls: Option<Hook<rustls::ClientConfig>>,
}

impl HttpOptions {
    /// Runs `interceptor` around each exchange. The first that is added sees a request first, and
    /// its response last.
    pub fn add_interceptor(&mut self, interceptor: Arc<dyn Interceptor>) -> &mut Self {
        self.interceptors.push(Hook::new(interceptor));
        self
    }

    /// Keeps cookies in `jar`. Default: a cookie lasts for one chain of redirects.
    pub fn set_cookie_jar(&mut self, jar: Arc<dyn CookieJar>) -> &mut Self {
        self.cookie_jar = Some(Hook::new(jar));
        self
    }

    /// Has both built-in clients use `config` for TLS, for pinning or a client certificate. It alone
    /// decides what is trusted, so `root_certificates` must stay empty. Its ALPN list is replaced.
    #[cfg(feature = "rustls-023")]
    pub fn set_rustls_023(&mut self, config: Arc<rustls::ClientConfig>) -> &mut Self {
        self.rustls = Some(Hook::new(config));
        self
    }

    /// Not part of the API: whether an option is set that only a built-in client carries out.
    #[doc(hidden)]
    pub fn needs_built_in_client(&self) -> bool {
        #[cfg(feature = "tls")]
        if self.rustls.is_some() {
            return true;
        }
        self.proxy != Proxy::System || !self.root_certificates.is_empty()
    }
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
            interceptors: Vec::new(),
            cookie_jar: None,
            #[cfg(feature = "tls")]
            rustls: None,
        }
    }
}

/// An object of the application's among the options. It equals only itself and is not printed, so
/// that the options keep the traits of plain data.
pub(crate) struct Hook<T: ?Sized>(AssertUnwindSafe<Arc<T>>);

impl<T: ?Sized> Hook<T> {
    fn new(object: Arc<T>) -> Self {
        Self(AssertUnwindSafe(object))
    }

    pub(crate) fn get(&self) -> Arc<T> {
        self.0.clone()
    }
}

impl<T: ?Sized> Clone for Hook<T> {
    fn clone(&self) -> Self {
        Self::new(self.get())
    }
}

impl<T: ?Sized> PartialEq for Hook<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T: ?Sized> Eq for Hook<T> {}

impl<T: ?Sized> fmt::Debug for Hook<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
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
    /// Every request goes through this URL, which may hold `user:password@`. Its scheme is `http`,
    /// `https`, `socks4`, `socks4a`, `socks5` or `socks5h`.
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
