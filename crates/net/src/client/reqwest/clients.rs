//! Making reqwest's clients.

use std::sync::Arc;
use std::time::{Duration, Instant};

use alight_core::{Error, ErrorKind};
use parking_lot::Mutex;
use reqwest::{Client, Version};
use tokio::sync::Semaphore;
use tower::util::MapResultLayer;
use url::Url;

use super::silence::Traffic;
use crate::client::proxy::ProxyChoice;
use crate::client::settings::Settings;

/// The application's way to get a client.
pub(super) type MakeClient = Box<dyn Fn() -> reqwest::Result<Client> + Send + Sync>;

/// Which versions of HTTP a client may speak.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Protocols {
    Any,
    /// After a server has demanded it.
    Http1,
}

/// A client for one origin, so that one origin's connections can be given up.
pub(super) struct OriginClient {
    pub(super) client: Client,
    pub(super) connect_timeout: Duration,
    pub(super) made_at: Instant,
    /// That of its latest response. With one, it may hold a connection from an earlier request.
    pub(super) version: Mutex<Option<Version>>,
    pub(super) traffic: Arc<Mutex<Traffic>>,
    /// Has no permits, and is closed once no request need wait for the first connection.
    first_handshake: Arc<Semaphore>,
}

impl OriginClient {
    pub(super) fn new(
        settings: &Settings,
        own: Option<&MakeClient>,
        url: &Url,
        protocols: Protocols,
        connect_timeout: Duration,
    ) -> Result<Self, Error> {
        let first_handshake = Arc::new(Semaphore::new(0));
        if own.is_some() || url.scheme() != "https" {
            first_handshake.close();
        }
        let client = match own {
            Some(make) => make(),
            None => {
                let handshake = first_handshake.clone();
                let note_end = MapResultLayer::new(move |outcome| {
                    handshake.close();
                    outcome
                });
                let builder = builder(settings, url, protocols)?;
                builder.connect_timeout(connect_timeout).connector_layer(note_end).build()
            }
        };
        Ok(Self {
            client: client.map_err(unusable)?,
            connect_timeout,
            made_at: Instant::now(),
            version: Mutex::new(None),
            traffic: Arc::default(),
            first_handshake,
        })
    }

    /// Gives the first connection time to show that it speaks HTTP/2, and can be shared. Until then
    /// reqwest would open another for each request.
    pub(super) async fn await_first_handshake(&self) {
        const LONGEST: Duration = Duration::from_secs(1);
        let _ = tokio::time::timeout(LONGEST, self.first_handshake.acquire()).await;
        // If it is this slow, or its request was cancelled, nobody else should wait.
        self.first_handshake.close();
    }
}

fn builder(
    settings: &Settings,
    url: &Url,
    protocols: Protocols,
) -> Result<reqwest::ClientBuilder, Error> {
    let proxy = settings.proxy_for(url)?;
    let builder = Client::builder()
        .redirect(reqwest::redirect::Policy::none())
        // Both would wake an idle device.
        .pool_idle_timeout(None)
        .tcp_keepalive(None)
        .pool_max_idle_per_host(16)
        // Another crate may switch these on, and they would hide the real length and offsets.
        .no_gzip()
        .no_deflate()
        .no_brotli()
        .no_zstd()
        .http1_allow_obsolete_multiline_headers_in_responses(true)
        .http1_allow_spaces_after_header_name_in_responses(true)
        .http1_ignore_invalid_headers_in_responses(true);
    // Without a configuration reqwest makes its own, which panics on Android.
    #[cfg(feature = "tls")]
    let builder = builder
        .tls_backend_preconfigured(match protocols {
            _ if !proxy.needs_tls(url) => crate::client::tls::trusting_nobody()?,
            Protocols::Any => settings.tls.config(&[b"h2", b"http/1.1"])?,
            Protocols::Http1 => settings.tls.config(&[b"http/1.1"])?,
        })
        // As in browsers. A long security policy can pass the default of 16 KiB.
        .http2_max_header_list_size(256 << 10);
    let builder = if protocols == Protocols::Http1 { builder.http1_only() } else { builder };
    Ok(match proxy {
        ProxyChoice::Direct => builder.no_proxy(),
        ProxyChoice::Via(proxy) => builder.proxy(reqwest::Proxy::all(proxy).map_err(unusable)?),
        ProxyChoice::System => builder,
    })
}

fn unusable(cause: reqwest::Error) -> Error {
    Error::new(ErrorKind::InvalidInput, "the HTTP client cannot be set up")
        .with_cause(cause.without_url())
}
