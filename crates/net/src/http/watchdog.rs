//! Timeouts for a transport that has none. No executor is known here, so a thread keeps the time.

use std::pin::pin;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use alight_core::{Bytes, Error, async_trait};
use futures_channel::oneshot;
use futures_util::future::{Either, select};

use super::options::HttpOptions;
use super::transport::{HttpRequest, HttpResponse, ResponseBody, Transport};
use crate::errors::{no_thread, silence};

pub(super) struct TimedTransport {
    inner: Arc<dyn Transport>,
    head_timeout: Duration,
    read_timeout: Duration,
}

impl TimedTransport {
    pub(super) fn new(inner: Arc<dyn Transport>, options: &HttpOptions) -> Self {
        // From outside, connecting cannot be told from waiting for the head.
        let head_timeout = options.connect_timeout.saturating_add(options.read_timeout);
        Self { inner, head_timeout, read_timeout: options.read_timeout }
    }
}

#[async_trait]
impl Transport for TimedTransport {
    async fn send(&self, request: HttpRequest) -> Result<HttpResponse, Error> {
        let mut watchdog = Watchdog::start()?;
        let mut response = watchdog.watch(self.head_timeout, self.inner.send(request)).await?;
        response.body =
            Box::new(TimedBody { inner: response.body, watchdog, timeout: self.read_timeout });
        Ok(response)
    }
}

struct TimedBody {
    inner: Box<dyn ResponseBody>,
    watchdog: Watchdog,
    timeout: Duration,
}

#[async_trait]
impl ResponseBody for TimedBody {
    async fn chunk(&mut self) -> Result<Option<Bytes>, Error> {
        self.watchdog.watch(self.timeout, self.inner.chunk()).await
    }
}

/// Its thread ends when it is dropped.
struct Watchdog {
    timeouts: mpsc::Sender<Duration>,
    alarm: oneshot::Receiver<()>,
}

impl Watchdog {
    fn start() -> Result<Self, Error> {
        let ((timeouts, orders), (raise, alarm)) = (mpsc::channel(), oneshot::channel());
        let keep_time = move || {
            let mut order: Result<_, RecvTimeoutError> = Ok(Duration::MAX);
            while let Ok(timeout) = order {
                order = orders.recv_timeout(timeout);
            }
            let _ = raise.send(());
        };
        thread::Builder::new()
            .name("alight-watchdog".into())
            .spawn(keep_time)
            .map_err(no_thread)?;
        Ok(Self { timeouts, alarm })
    }

    async fn watch<T>(
        &mut self,
        timeout: Duration,
        work: impl Future<Output = Result<T, Error>>,
    ) -> Result<T, Error> {
        let _ = self.timeouts.send(timeout);
        let Either::Left((outcome, _)) = select(pin!(work), &mut self.alarm).await else {
            return Err(silence(timeout));
        };
        // The time until the next call is not the server's.
        let _ = self.timeouts.send(Duration::MAX);
        outcome
    }
}
