//! The [`UreqTransport`] type.

use std::sync::Arc;
use std::thread;

use alight_core::{Error, async_trait};
use futures_executor::block_on;
use parking_lot::Mutex;

use super::agents::{AgentPool, MakeAgent};
use super::exchange::{Cancellation, Exchange};
use crate::client::idle::IdleClients;
use crate::client::relay;
use crate::client::settings::Settings;
use crate::errors::no_thread;
use crate::http::{HttpOptions, HttpRequest, HttpResponse, Transport};

/// A [`Transport`] on ureq, which is smaller than reqwest and needs no tokio, but has no HTTP/2.
///
/// Each running download has a thread, and an idle transport has none.
#[derive(Debug)]
pub struct UreqTransport(Arc<AgentPool>);

impl UreqTransport {
    /// A transport with the timeouts, proxy and root certificates of `options`. This does no I/O.
    ///
    /// # Errors
    /// If one of them cannot be used.
    pub fn new(options: &HttpOptions) -> Result<Self, Error> {
        Self::with_agents(options, None)
    }

    /// A transport on the application's own agents, which decide the proxy, TLS and DNS. Of `options`
    /// only the timeouts are used.
    ///
    /// `agent` is called for each new connection. It may return clones of one agent, whose
    /// connections then cannot be given up when the network changes. Redirects and status errors are
    /// switched off for each request. An agent is never shut down, so a cancelled download keeps its
    /// connection and thread until its next byte or its timeout.
    ///
    /// ```
    /// # use alight_net::{HttpOptions, UreqTransport};
    /// let transport = UreqTransport::with_ureq_3(&HttpOptions::default(), || {
    ///     ureq::Agent::config_builder().https_only(true).build().new_agent()
    /// })?;
    /// # Ok::<(), alight_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `options` cannot be used.
    #[cfg(feature = "ureq-3")]
    pub fn with_ureq_3(
        options: &HttpOptions,
        agent: impl Fn() -> ureq::Agent + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        Self::with_agents(options, Some(Box::new(agent)))
    }

    fn with_agents(options: &HttpOptions, own: Option<MakeAgent>) -> Result<Self, Error> {
        let settings = Settings::new(options)?;
        Ok(Self(Arc::new(AgentPool { settings, own, idle: IdleClients::new() })))
    }
}

#[async_trait]
impl Transport for UreqTransport {
    async fn send(&self, request: HttpRequest) -> Result<HttpResponse, Error> {
        let cancellation = Arc::new(Mutex::new(Cancellation::Idle));
        let exchange = Exchange {
            pool: self.0.clone(),
            timeouts: self.0.settings.timeouts_for(&request),
            request,
            cancellation: cancellation.clone(),
        };
        let (mut sender, receiver) = relay::channel(move || cancellation.lock().cancel());
        let work = move || {
            let outcome = exchange.run(&mut sender);
            block_on(sender.finish(outcome));
        };
        thread::Builder::new().name("alight-ureq".into()).spawn(work).map_err(no_thread)?;
        receiver.response().await
    }

    fn has_timeouts(&self) -> bool {
        true
    }

    fn on_network_change(&self) {
        self.0.idle.on_network_change();
    }
}
