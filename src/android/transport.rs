//! Carries HTTP through Java, where the platform's proxy, roots, pins and ban on plain HTTP apply.

use std::sync::{Arc, OnceLock};

use alight_core::{Bytes, Error, ErrorKind, Workers, async_trait};
use alight_net::{HttpRequest, HttpResponse, ResponseBody, Transport};
use alight_platform_android::backends::HttpCall;
use futures_channel::oneshot;

use crate::runtime::GrowingPool;

/// Java's calls block, so each running download takes a thread. The first download starts the pool.
#[derive(Default)]
pub(super) struct JavaTransport(OnceLock<Arc<GrowingPool>>);

impl JavaTransport {
    /// The engine limits the downloads. A limit here could leave none to cancel them.
    fn threads(&self) -> Result<Arc<GrowingPool>, Error> {
        if let Some(threads) = self.0.get() {
            return Ok(threads.clone());
        }
        let started = Arc::new(GrowingPool::new(usize::MAX)?);
        Ok(self.0.get_or_init(|| started).clone())
    }
}

#[async_trait]
impl Transport for JavaTransport {
    async fn send(&self, request: HttpRequest) -> Result<HttpResponse, Error> {
        let call = Arc::new(HttpCall::new(request.url(), request.headers())?);
        let exchange = Exchange { call, threads: self.threads()?, is_complete: false };
        let head = exchange.unblock(HttpCall::execute).await?;
        let response = HttpResponse::new(head.status, exchange);
        let headers = head.headers.into_iter();
        Ok(headers.fold(response, |response, (name, value)| response.with_header(name, value)))
    }
}

/// One request and its response. Dropping it before the end closes the connection.
struct Exchange {
    call: Arc<HttpCall>,
    threads: Arc<GrowingPool>,
    is_complete: bool,
}

impl Exchange {
    async fn unblock<T: Send + 'static>(
        &self,
        step: fn(&HttpCall) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let (sender, receiver) = oneshot::channel();
        let call = self.call.clone();
        self.threads.run(Box::new(move || _ = sender.send(step(&call))));
        let lost = |_| Err(Error::new(ErrorKind::Panicked, "the download's thread panicked"));
        receiver.await.unwrap_or_else(lost)
    }
}

#[async_trait]
impl ResponseBody for Exchange {
    async fn chunk(&mut self) -> Result<Option<Bytes>, Error> {
        let chunk = self.unblock(HttpCall::read).await?;
        self.is_complete = chunk.is_none();
        Ok(chunk.map(Bytes::from))
    }
}

impl Drop for Exchange {
    fn drop(&mut self) {
        if !self.is_complete {
            // Closing a secure connection writes to it, which may block.
            let call = self.call.clone();
            self.threads.run(Box::new(move || call.cancel()));
        }
    }
}
