//! Giving up on a silent exchange where the transport would not: it has no timeouts, it does not
//! know the request's own, or the network has changed under it.

use std::future::pending;
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use alight_core::{Bytes, Error, async_trait};
use futures_util::future::{Either, select};

use super::alarm::Alarm;
use super::network_change::{NetworkChanges, NextChange};
use super::options::HttpOptions;
use super::request::HttpRequest;
use super::response::{HttpResponse, ResponseBody};
use super::transport::Transport;
use crate::errors::silence;

/// How long an exchange from before a change of network may be silent. Its connection may have
/// outlived the change, and only its bytes can show that.
const SILENCE_AFTER_CHANGE: Duration = Duration::from_secs(3);

/// A transport with a [`Watchdog`] on each exchange.
pub(super) struct WatchedTransport {
    inner: Arc<dyn Transport>,
    changes: Arc<NetworkChanges>,
    head_timeout: Duration,
    read_timeout: Duration,
}

impl WatchedTransport {
    pub(super) fn new(
        inner: Arc<dyn Transport>,
        changes: Arc<NetworkChanges>,
        options: &HttpOptions,
    ) -> Self {
        // From outside, connecting cannot be told from waiting for the head.
        let head_timeout = options.connect_timeout.saturating_add(options.read_timeout);
        Self { inner, changes, head_timeout, read_timeout: options.read_timeout }
    }
}

#[async_trait]
impl Transport for WatchedTransport {
    async fn send(&self, mut request: HttpRequest) -> Result<HttpResponse, Error> {
        let own_timeout = request.timeout;
        let is_claimed = request.watch_claim();
        let timeout = |default| match self.inner.has_timeouts() {
            true => own_timeout.filter(|_| !is_claimed()),
            false => own_timeout.or(Some(default)),
        };
        let mut watchdog = Watchdog { alarm: Alarm::default(), change: Some(self.changes.next()) };
        let head = self.inner.send(request);
        let mut response = watchdog.watch(head, || timeout(self.head_timeout)).await?;
        let timeout = timeout(self.read_timeout);
        response.body = Box::new(WatchedBody { inner: response.body, watchdog, timeout });
        Ok(response)
    }

    fn has_timeouts(&self) -> bool {
        true
    }

    /// The transport hears first, so that no repeated request gets an old connection.
    fn on_network_change(&self) {
        self.inner.on_network_change();
        self.changes.announce();
    }
}

/// The body of a [`WatchedTransport`]'s response.
struct WatchedBody {
    inner: Box<dyn ResponseBody>,
    watchdog: Watchdog,
    timeout: Option<Duration>,
}

#[async_trait]
impl ResponseBody for WatchedBody {
    async fn chunk(&mut self) -> Result<Option<Bytes>, Error> {
        let timeout = self.timeout;
        self.watchdog.watch(self.inner.chunk(), || timeout).await
    }
}

/// Times the waits of one exchange. It costs no thread while it has no timeout to apply.
struct Watchdog {
    alarm: Alarm,
    /// `None` once the network has changed.
    change: Option<NextChange>,
}

impl Watchdog {
    /// `timeout` is asked only once `work` has had to wait.
    async fn watch<T>(
        &mut self,
        work: impl Future<Output = Result<T, Error>>,
        timeout: impl FnOnce() -> Option<Duration>,
    ) -> Result<T, Error> {
        let expiry = async { self.expire(timeout()).await };
        match select(pin!(work), pin!(expiry)).await {
            Either::Left((outcome, _)) => outcome,
            Either::Right((waited, _)) => Err(silence(waited?)),
        }
    }

    /// Ends when the exchange has been silent for too long, and says how long that is.
    async fn expire(&mut self, timeout: Option<Duration>) -> Result<Duration, Error> {
        if let Some(change) = &mut self.change {
            let ring = match timeout {
                Some(timeout) => Either::Left(self.alarm.set(timeout)?),
                None => Either::Right(pending()),
            };
            if let (Either::Left(_), Some(timeout)) = (select(ring, change).await, timeout) {
                return Ok(timeout);
            }
            self.change = None;
        }
        let timeout = timeout.map_or(SILENCE_AFTER_CHANGE, |own| own.min(SILENCE_AFTER_CHANGE));
        let _ = self.alarm.set(timeout)?.await;
        Ok(timeout)
    }
}
