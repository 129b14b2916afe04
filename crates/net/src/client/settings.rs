//! [`HttpOptions`], checked and ready for a client.

use std::time::Duration;

use alight_core::{Error, ErrorKind};
use url::Url;

use super::proxy::{Proxies, Route};
use crate::http::HttpOptions;

#[derive(Debug)]
pub(super) struct Settings {
    pub(super) connect_timeout: Duration,
    pub(super) read_timeout: Duration,
    proxies: Proxies,
    #[cfg(feature = "tls")]
    pub(super) roots: super::roots::Roots,
}

impl Settings {
    pub(super) fn new(options: &HttpOptions) -> Result<Self, Error> {
        Ok(Self {
            connect_timeout: timeout("connect_timeout", options.connect_timeout)?,
            read_timeout: timeout("read_timeout", options.read_timeout)?,
            proxies: Proxies::new(&options.proxy)?,
            #[cfg(feature = "tls")]
            roots: super::roots::Roots::new(&options.root_certificates)?,
        })
    }

    pub(super) fn route(&self, url: &Url) -> Result<Route, Error> {
        let route = self.proxies.route(url)?;
        if cfg!(not(feature = "tls")) && route.needs_tls(url) {
            return Err(Error::new(ErrorKind::Unsupported, "https needs the `tls` feature"));
        }
        Ok(route)
    }
}

fn timeout(name: &str, wanted: Duration) -> Result<Duration, Error> {
    // The clients add it to the time, which `Duration::MAX` would overflow.
    const LONGEST: Duration = Duration::from_secs(20 * 24 * 3600);
    if wanted.is_zero() {
        return Err(Error::new(ErrorKind::InvalidInput, format!("{name} must be more than zero")));
    }
    Ok(wanted.min(LONGEST))
}
