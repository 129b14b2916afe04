//! The [`ReqwestTransport`] type, and the thread that it runs on.

use std::sync::Arc;
use std::thread;
use std::time::Duration;

use alight_core::{BoxFuture, Error, async_trait};
use futures_channel::mpsc::{self, UnboundedReceiver, UnboundedSender};
use futures_util::future::{AbortHandle, Abortable};
use futures_util::{FutureExt, StreamExt};
use parking_lot::Mutex;

use super::clients::MakeClient;
use super::exchange::{ClientPool, Exchange};
use crate::client::idle::IdleClients;
use crate::client::relay;
use crate::client::settings::Settings;
use crate::errors::no_thread;
use crate::http::{HttpOptions, HttpRequest, HttpResponse, Transport};

/// A [`Transport`] on reqwest, with HTTP/2.
///
/// It needs no tokio from the caller. One thread runs all its downloads, from the first request
/// until the transport is dropped.
#[derive(Debug)]
pub struct ReqwestTransport {
    pool: Arc<ClientPool>,
    runtime: Mutex<Option<UnboundedSender<BoxFuture<()>>>>,
}

impl ReqwestTransport {
    /// A transport with the timeouts, proxy and root certificates of `options`. This does no I/O.
    ///
    /// # Errors
    /// If one of them cannot be used.
    pub fn new(options: &HttpOptions) -> Result<Self, Error> {
        Self::with_clients(options, None)
    }

    /// A transport on the application's own clients, which decide the proxy, TLS, DNS and the
    /// connect timeout. Of `options` only the read timeout is used.
    ///
    /// `client` is called for each origin, and again when its connections are old or have failed, or
    /// the network has changed. It may return clones of one client, whose connections then cannot be
    /// given up. A client must be built with `redirect(Policy::none())`, and should have neither
    /// decompression nor an overall timeout.
    ///
    /// ```
    /// # use alight_net::{HttpOptions, ReqwestTransport};
    /// let transport = ReqwestTransport::with_reqwest_013(&HttpOptions::default(), || {
    ///     reqwest::Client::builder()
    ///         .redirect(reqwest::redirect::Policy::none())
    ///         .resolve("images.example.org", ([192, 0, 2, 7], 443).into())
    ///         .build()
    /// })?;
    /// # Ok::<(), alight_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `options` cannot be used.
    #[cfg(feature = "reqwest-013")]
    pub fn with_reqwest_013(
        options: &HttpOptions,
        client: impl Fn() -> reqwest::Result<reqwest::Client> + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        Self::with_clients(options, Some(Box::new(client)))
    }

    fn with_clients(options: &HttpOptions, own: Option<MakeClient>) -> Result<Self, Error> {
        let pool = ClientPool { settings: Settings::new(options)?, own, idle: IdleClients::new() };
        Ok(Self { pool: Arc::new(pool), runtime: Mutex::new(None) })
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
        let timeouts = self.pool.settings.timeouts_for(&request);
        let exchange = Exchange { pool: self.pool.clone(), request, timeouts };
        let task = async move {
            let outcome = exchange.run(&mut sender).await;
            sender.finish(outcome).await;
        };
        self.spawn(Abortable::new(task, registration).map(drop).boxed())?;
        receiver.response().await
    }

    fn has_timeouts(&self) -> bool {
        true
    }

    fn on_network_change(&self) {
        self.pool.idle.on_network_change();
    }
}
