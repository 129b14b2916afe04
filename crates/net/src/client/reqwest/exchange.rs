//! Running one exchange on reqwest.

use std::fmt;
use std::sync::Arc;
use std::time::{Duration, Instant};

use alight_core::{Bytes, Error, ErrorKind};
use reqwest::{Response, Version};

use super::clients::{MakeClient, OriginClient, Protocols};
use super::silence::SilenceTimer;
use crate::client::failure::{self, Phase};
use crate::client::idle::IdleClients;
use crate::client::relay::{Event, Sender};
use crate::client::settings::{Settings, Timeouts};
use crate::http::HttpRequest;
use crate::patience::was_frozen;

/// What all exchanges of one transport share.
pub(super) struct ClientPool {
    pub(super) settings: Settings,
    pub(super) own: Option<MakeClient>,
    pub(super) idle: IdleClients<Arc<OriginClient>>,
}

/// One request, from choosing its client to the last byte of its response.
pub(super) struct Exchange {
    pub(super) pool: Arc<ClientPool>,
    pub(super) request: HttpRequest,
    pub(super) timeouts: Timeouts,
}

impl Exchange {
    pub(super) async fn run(&self, sender: &mut Sender) -> Result<(), Error> {
        let outcome = self.relay(sender).await;
        if outcome.as_ref().is_err_and(|error| error.kind() != ErrorKind::Cancelled) {
            self.pool.idle.forget(&self.request.url);
        }
        outcome
    }

    async fn relay(&self, sender: &mut Sender) -> Result<(), Error> {
        let (mut response, timer) = self.call().await?;
        if *response.url() != self.request.url {
            let message = "the reqwest client follows redirects; build it with Policy::none()";
            return Err(Error::new(ErrorKind::InvalidInput, message));
        }
        let headers = std::mem::take(response.headers_mut());
        let is_multiplexed = response.version() >= Version::HTTP_2;
        let ends_by_closing = !is_multiplexed
            && !["content-length", "transfer-encoding"]
                .iter()
                .any(|&name| headers.contains_key(name));
        let mut event = Event::Head(response.status().as_u16(), response.version(), headers);
        loop {
            if is_multiplexed {
                timer.note_multiplexed_bytes();
            }
            sender.send(event).await?;
            event = match timer.watch(response.chunk()).await? {
                Ok(Some(chunk)) => Event::Chunk(Bytes::new(chunk)),
                Ok(None) => return Ok(()),
                // Many servers close without ending TLS first, and browsers accept that.
                Err(cause) if ends_by_closing && failure::is_abrupt_close(&cause) => return Ok(()),
                Err(cause) => return Err(self.error(cause)),
            };
        }
    }

    /// A server may close a kept connection just as it is used, which earns one more try. So does a
    /// connection that timed out while the process was frozen.
    async fn call(&self) -> Result<(Response, SilenceTimer), Error> {
        let url = &self.request.url;
        let idle = &self.pool.idle;
        let network = idle.network();
        let client = self.shared_client(|_| true).await?;
        let start = Instant::now();
        let cause = match self.send(&client).await? {
            Ok(answer) => return Ok(answer),
            Err(cause) => cause,
        };
        // Read only now, as the request may have been given a connection that came free meanwhile.
        let version = *client.version.lock();
        let deserves_another = match (cause.is_connect(), cause.is_timeout()) {
            (true, true) => was_frozen(client.connect_timeout, start.elapsed()),
            (false, false) => version.is_some(),
            _ => false,
        };
        let protocols = match failure::demands_http1(&cause) {
            true => Protocols::Http1,
            false if deserves_another => Protocols::Any,
            false => return Err(self.error(cause)),
        };
        if protocols == Protocols::Any && version >= Some(Version::HTTP_2) {
            // Every stream of the broken connection comes here, and one new connection serves all.
            let successor = self.shared_client(|kept| kept.made_at > client.made_at).await?;
            return self.send(&successor).await?.map_err(|cause| self.error(cause));
        }
        idle.forget(url);
        // Others get it only afterwards, so that this try is sure of a new connection.
        let client = self.new_client(protocols)?;
        let answer = self.send(&client).await?.map_err(|cause| self.error(cause))?;
        idle.put(url, network, client);
        Ok(answer)
    }

    /// The origin's newest client that `fits`, or else a new one, which later requests then share.
    async fn shared_client(
        &self,
        fits: impl Fn(&OriginClient) -> bool,
    ) -> Result<Arc<OriginClient>, Error> {
        let url = &self.request.url;
        let idle = &self.pool.idle;
        let network = idle.network();
        let kept =
            idle.share(url, |kept| kept.connect_timeout == self.connect_timeout() && fits(kept));
        if let Some(client) = kept {
            client.await_first_handshake().await;
            return Ok(client);
        }
        let client = self.new_client(Protocols::Any)?;
        idle.put(url, network, client.clone());
        Ok(client)
    }

    /// The outer error is the read timeout, and the inner one is reqwest's.
    async fn send(
        &self,
        client: &OriginClient,
    ) -> Result<reqwest::Result<(Response, SilenceTimer)>, Error> {
        let mut get = client.client.get(self.request.url.clone());
        for header in &self.request.headers {
            get = get.header(header.name(), header.value().as_bytes());
        }
        let timer = SilenceTimer::new(client.traffic.clone(), self.timeouts.read);
        let outcome = timer.watch(get.send()).await?;
        if let Ok(response) = &outcome {
            *client.version.lock() = Some(response.version());
        }
        Ok(outcome.map(|response| (response, timer)))
    }

    fn new_client(&self, protocols: Protocols) -> Result<Arc<OriginClient>, Error> {
        let ClientPool { settings, own, .. } = &*self.pool;
        let url = &self.request.url;
        OriginClient::new(settings, own.as_ref(), url, protocols, self.connect_timeout())
            .map(Arc::new)
    }

    /// reqwest has one for a whole client, so a longer one takes a client of its own. A shorter one
    /// is left to the read timeout, which runs while connecting too.
    fn connect_timeout(&self) -> Duration {
        self.timeouts.connect.max(self.pool.settings.timeouts.connect)
    }

    fn error(&self, cause: reqwest::Error) -> Error {
        let phase = if cause.is_connect() { Phase::Connecting } else { Phase::Reading };
        match phase {
            _ if !cause.is_timeout() => failure::broken(phase, cause.without_url()),
            Phase::Connecting if self.pool.own.is_none() => {
                failure::no_connection(self.connect_timeout())
            }
            // The system gave up, or a timeout of the application's client did.
            _ => Error::new(ErrorKind::Timeout, "timed out: the HTTP client gave up on the server")
                .with_cause(cause.without_url()),
        }
    }
}

impl fmt::Debug for ClientPool {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ClientPool").field("settings", &self.settings).finish_non_exhaustive()
    }
}
