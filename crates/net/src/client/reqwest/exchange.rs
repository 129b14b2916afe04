//! Making reqwest's clients, and running one exchange on them.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use alight_core::{Bytes, Error, ErrorKind};
use reqwest::{Client, Response, Version};
use url::Url;

use crate::client::failure::{self, Phase};
use crate::client::idle::Idle;
use crate::client::proxy::Route;
use crate::client::relay::{Event, Sender};
use crate::client::settings::Settings;
use crate::http::{HttpOptions, HttpRequest};

/// One client for each origin, so that one origin's connections can be given up.
#[derive(Debug)]
pub(super) struct Clients {
    settings: Settings,
    idle: Idle<Shared>,
    #[cfg(feature = "tls")]
    tls: std::sync::OnceLock<Result<rustls::ClientConfig, rustls::Error>>,
}

#[derive(Clone, Debug)]
struct Shared {
    client: Client,
    has_answered: Arc<AtomicBool>,
}

#[derive(Clone, Copy, PartialEq)]
enum Protocols {
    Any,
    Http1,
}

impl Shared {
    fn new(client: Client) -> Self {
        Self { client, has_answered: Arc::default() }
    }

    async fn send(&self, request: &HttpRequest) -> reqwest::Result<Response> {
        let get =
            request.headers.iter().fold(self.client.get(request.url.clone()), |get, header| {
                get.header(header.name(), header.value().as_bytes())
            });
        get.send().await.inspect(|_| self.has_answered.store(true, Ordering::Relaxed))
    }
}

impl Clients {
    pub(super) fn new(options: &HttpOptions) -> Result<Self, Error> {
        Ok(Self {
            settings: Settings::new(options)?,
            idle: Idle::new(),
            #[cfg(feature = "tls")]
            tls: std::sync::OnceLock::new(),
        })
    }

    pub(super) async fn exchange(
        &self,
        request: &HttpRequest,
        sender: &mut Sender,
    ) -> Result<(), Error> {
        let mut response = self.call(request).await?;
        let headers = std::mem::take(response.headers_mut());
        let ends_by_closing = response.version() < Version::HTTP_2
            && !["content-length", "transfer-encoding"]
                .iter()
                .any(|&name| headers.contains_key(name));
        sender.send(Event::Head(response.status().as_u16(), headers)).await?;
        loop {
            match response.chunk().await {
                Ok(Some(chunk)) => sender.send(Event::Chunk(Bytes::new(chunk))).await?,
                Ok(None) => return Ok(()),
                // Many servers close without ending TLS first, and browsers accept that.
                Err(cause) if ends_by_closing && failure::is_abrupt_close(&cause) => return Ok(()),
                Err(cause) => return Err(self.fail(&request.url, cause)),
            }
        }
    }

    /// A server may close a kept connection just as it is used, which earns one more try.
    async fn call(&self, request: &HttpRequest) -> Result<Response, Error> {
        let url = &request.url;
        let shared = match self.idle.share(url) {
            Some(shared) => shared,
            None => {
                let shared = Shared::new(self.client(url, Protocols::Any)?);
                self.idle.put(url, shared.clone());
                shared
            }
        };
        let cause = match shared.send(request).await {
            Ok(response) => return Ok(response),
            Err(cause) => cause,
        };
        // Asked only now, as the request may have been given a connection that came free meanwhile.
        let was_kept = shared.has_answered.load(Ordering::Relaxed);
        let protocols = match failure::demands_http1(&cause) {
            true => Protocols::Http1,
            false if was_kept && !cause.is_connect() && !cause.is_timeout() => Protocols::Any,
            false => return Err(self.fail(url, cause)),
        };
        self.idle.forget(url);
        // Others get it only afterwards, so that this try is sure of a new connection.
        let own = Shared::new(self.client(url, protocols)?);
        let response = own.send(request).await.map_err(|cause| self.fail(url, cause))?;
        self.idle.put(url, own);
        Ok(response)
    }

    fn client(&self, url: &Url, protocols: Protocols) -> Result<Client, Error> {
        let route = self.settings.route(url)?;
        let builder = Client::builder()
            .redirect(reqwest::redirect::Policy::none())
            .connect_timeout(self.settings.connect_timeout)
            .read_timeout(self.settings.read_timeout)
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
        #[cfg(feature = "tls")]
        let builder = builder
            .tls_backend_preconfigured(self.tls(route.needs_tls(url), protocols)?)
            // As in browsers. A long security policy can pass the default of 16 KiB.
            .http2_max_header_list_size(256 << 10);
        let builder = if protocols == Protocols::Http1 { builder.http1_only() } else { builder };
        let client = match route {
            Route::Direct => builder.no_proxy().build(),
            Route::Via(proxy) => {
                reqwest::Proxy::all(proxy).and_then(|via| builder.proxy(via).build())
            }
            Route::System => builder.build(),
        };
        client.map_err(|cause| {
            Error::new(ErrorKind::InvalidInput, "the HTTP client cannot be set up")
                .with_cause(cause.without_url())
        })
    }

    /// Without a configuration reqwest makes its own, which panics on Android.
    #[cfg(feature = "tls")]
    fn tls(&self, needs_roots: bool, protocols: Protocols) -> Result<rustls::ClientConfig, Error> {
        let configure = |roots: &[rustls::pki_types::CertificateDer]| {
            let mut store = rustls::RootCertStore::empty();
            store.add_parsable_certificates(roots.iter().cloned());
            let builder =
                rustls::ClientConfig::builder_with_provider(crate::client::roots::provider());
            let builder = builder.with_safe_default_protocol_versions()?;
            Ok(builder.with_root_certificates(store).with_no_client_auth())
        };
        let config = match needs_roots {
            true => self.tls.get_or_init(|| configure(self.settings.roots.all())).clone(),
            false => configure(&[]),
        };
        let mut config = config.map_err(|cause| failure::broken(Phase::Connecting, cause))?;
        config.alpn_protocols = match protocols {
            Protocols::Any => vec![b"h2".into(), b"http/1.1".into()],
            Protocols::Http1 => vec![b"http/1.1".into()],
        };
        Ok(config)
    }

    fn fail(&self, url: &Url, cause: reqwest::Error) -> Error {
        self.idle.forget(url);
        let phase = if cause.is_connect() { Phase::Connecting } else { Phase::Reading };
        match cause.is_timeout() {
            true => failure::timeout(phase, &self.settings),
            false => failure::broken(phase, cause.without_url()),
        }
    }
}
