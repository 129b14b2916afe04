//! [`HttpOptions`], checked and ready for a client.

use std::time::Duration;

use alight_core::{Error, ErrorKind};
use url::Url;

use super::proxy::{Proxies, ProxyChoice};
use crate::errors::usable_timeout;
use crate::http::{HttpOptions, HttpRequest};

/// What a built-in transport takes from the options.
#[derive(Debug)]
pub(super) struct Settings {
    pub(super) timeouts: Timeouts,
    proxies: Proxies,
    #[cfg(feature = "tls")]
    pub(super) tls: super::tls::TlsSettings,
}

/// How long one exchange waits for a connection, and for each next byte.
#[derive(Clone, Copy, Debug)]
pub(super) struct Timeouts {
    pub(super) connect: Duration,
    pub(super) read: Duration,
}

impl Settings {
    pub(super) fn new(options: &HttpOptions) -> Result<Self, Error> {
        Ok(Self {
            timeouts: Timeouts {
                connect: usable_timeout("connect_timeout", options.connect_timeout)?,
                read: usable_timeout("read_timeout", options.read_timeout)?,
            },
            proxies: Proxies::new(&options.proxy)?,
            #[cfg(feature = "tls")]
            tls: super::tls::TlsSettings::new(options)?,
        })
    }

    pub(super) fn timeouts_for(&self, request: &HttpRequest) -> Timeouts {
        request.claim_timeout().map_or(self.timeouts, |own| Timeouts { connect: own, read: own })
    }

    pub(super) fn proxy_for(&self, url: &Url) -> Result<ProxyChoice, Error> {
        let proxy = self.proxies.choose(url)?;
        if cfg!(not(feature = "tls")) && proxy.needs_tls(url) {
            return Err(Error::new(ErrorKind::Unsupported, "https needs the `tls` feature"));
        }
        Ok(proxy)
    }
}
