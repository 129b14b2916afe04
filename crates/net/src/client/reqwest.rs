//! The [`ReqwestTransport`] type.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use alight_core::{BoxFuture, Bytes, Error, ErrorKind, async_trait};
use futures_channel::mpsc::{self, UnboundedReceiver, UnboundedSender};
use futures_util::future::{AbortHandle, Abortable};
use futures_util::{FutureExt, StreamExt};
use parking_lot::Mutex;
use reqwest::{Client, Response, Version};
use url::Url;

use super::failure::{self, Phase};
use super::idle::Idle;
use super::proxy::Route;
use super::relay::{self, Event, Sender};
use super::settings::Settings;
use crate::errors::no_thread;
use crate::http::{HttpOptions, HttpRequest, HttpResponse, Transport};

/// A [`Transport`] on reqwest, with HTTP/2.
///
/// It needs no tokio from the caller. One thread runs all its downloads, from the first request
/// until the transport is dropped.
#[derive(Debug)]
pub struct ReqwestTransport {
    clients: Arc<Clients>,
    runtime: Mutex<Option<UnboundedSender<BoxFuture<()>>>>,
}

/// One client for each origin, so that one origin's connections can be given up.
#[derive(Debug)]
struct Clients {
    settings: Settings,
    idle: Idle<(Client, Arc<AtomicBool>)>,
    #[cfg(feature = "tls")]
    tls: std::sync::OnceLock<Result<rustls::ClientConfig, rustls::Error>>,
}

impl ReqwestTransport {
    /// A transport with the timeouts, proxy and root certificates of `options`. This does no I/O.
    ///
    /// # Errors
    /// If one of them cannot be used.
    pub fn new(options: &HttpOptions) -> Result<Self, Error> {
        let clients = Clients {
            settings: Settings::new(options)?,
            idle: Idle::new(),
            #[cfg(feature = "tls")]
            tls: std::sync::OnceLock::new(),
        };
        Ok(Self { clients: Arc::new(clients), runtime: Mutex::new(None) })
    }

    fn spawn(&self, task: BoxFuture<()>) -> Result<(), Error> {
        let mut runtime = self.runtime.lock();
        let tasks = match runtime.take().filter(|tasks| !tasks.is_closed()) {
            Some(tasks) => tasks,
            None => {
                let (tasks, queue) = mpsc::unbounded();
                let thread = thread::Builder::new().name("alight-reqwest".into());
                thread.spawn(|| run(queue)).map_err(no_thread)?;
                tasks
            }
        };
        // A task that is dropped instead shows as a failure in its relay.
        let _ = runtime.insert(tasks).unbounded_send(task);
        Ok(())
    }
}

/// The runtime lives and dies on this thread, so the transport can be dropped inside another.
fn run(mut tasks: UnboundedReceiver<BoxFuture<()>>) {
    let mut builder = tokio::runtime::Builder::new_current_thread();
    builder.enable_all().thread_name("alight-dns").thread_keep_alive(Duration::ZERO);
    let Ok(runtime) = builder.build() else { return };
    runtime.block_on(async {
        while let Some(task) = tasks.next().await {
            tokio::spawn(task);
        }
    });
    runtime.shutdown_background();
}

#[async_trait]
impl Transport for ReqwestTransport {
    async fn send(&self, request: HttpRequest) -> Result<HttpResponse, Error> {
        let (abort, registration) = AbortHandle::new_pair();
        let (mut sender, receiver) = relay::channel(move || abort.abort());
        let clients = self.clients.clone();
        let exchange = async move {
            let outcome = clients.exchange(&request, &mut sender).await;
            sender.finish(outcome).await;
        };
        self.spawn(Abortable::new(exchange, registration).map(drop).boxed())?;
        receiver.response().await
    }

    fn has_timeouts(&self) -> bool {
        true
    }
}

impl Clients {
    async fn exchange(&self, request: &HttpRequest, sender: &mut Sender) -> Result<(), Error> {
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
        let mut may_retry = true;
        loop {
            let (client, has_answered) = match self.idle.take(&request.url) {
                Some(kept) => kept,
                None => (self.client(&request.url)?, Arc::default()),
            };
            self.idle.put(&request.url, (client.clone(), has_answered.clone()));
            may_retry &= has_answered.load(Ordering::Relaxed);
            let headers = request.headers.iter();
            let get = headers.fold(client.get(request.url.clone()), |get, header| {
                get.header(header.name(), header.value().as_bytes())
            });
            match get.send().await {
                Ok(response) => {
                    has_answered.store(true, Ordering::Relaxed);
                    return Ok(response);
                }
                Err(cause) if may_retry && !cause.is_connect() && !cause.is_timeout() => {
                    self.idle.forget(&request.url);
                    may_retry = false;
                }
                Err(cause) => return Err(self.fail(&request.url, cause)),
            }
        }
    }

    fn client(&self, url: &Url) -> Result<Client, Error> {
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
        let builder = builder.tls_backend_preconfigured(self.tls(route.needs_tls(url))?);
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
    fn tls(&self, needs_roots: bool) -> Result<rustls::ClientConfig, Error> {
        let configure = |roots: &[rustls::pki_types::CertificateDer]| {
            let mut store = rustls::RootCertStore::empty();
            store.add_parsable_certificates(roots.iter().cloned());
            let builder = rustls::ClientConfig::builder_with_provider(super::roots::provider());
            let builder = builder.with_safe_default_protocol_versions()?;
            let mut config = builder.with_root_certificates(store).with_no_client_auth();
            config.alpn_protocols = vec![b"h2".into(), b"http/1.1".into()];
            Ok(config)
        };
        let config = match needs_roots {
            true => self.tls.get_or_init(|| configure(self.settings.roots.all())).clone(),
            false => configure(&[]),
        };
        config.map_err(|cause| failure::broken(Phase::Connecting, cause))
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
