//! Passing one response from a client's thread to the fetcher's future.

use std::future::poll_fn;

use alight_core::{Bytes, Error, ErrorKind, async_trait};
use futures_channel::mpsc;
use futures_util::StreamExt;
use http::{HeaderMap, Version};

use crate::http::{HttpResponse, ResponseBody};

/// How many events a client may be ahead of the fetcher.
const LEAD: usize = 4;

/// One step of a response.
pub(super) enum Event {
    Head(u16, Version, HeaderMap),
    Chunk(Bytes),
    /// Only this ends a body well. A client that vanishes does not.
    End,
    Failed(Error),
}

/// The client's end.
pub(super) struct Sender(mpsc::Sender<Event>);

/// The fetcher's end, which becomes the body of the response.
pub(super) struct Receiver {
    events: mpsc::Receiver<Event>,
    cancel: Box<dyn Fn() + Send>,
}

/// Dropping the receiver calls `cancel`.
pub(super) fn channel(cancel: impl Fn() + Send + 'static) -> (Sender, Receiver) {
    let (sender, events) = mpsc::channel(LEAD);
    (Sender(sender), Receiver { events, cancel: Box::new(cancel) })
}

impl Sender {
    /// It fails when nobody listens any more.
    pub(super) async fn send(&mut self, event: Event) -> Result<(), Error> {
        let ready = poll_fn(|context| self.0.poll_ready(context)).await;
        ready.and_then(|()| self.0.start_send(event)).map_err(|_| Error::cancelled())
    }

    pub(super) async fn finish(mut self, outcome: Result<(), Error>) {
        let _ = self.send(outcome.map_or_else(Event::Failed, |()| Event::End)).await;
    }
}

impl Receiver {
    pub(super) async fn response(mut self) -> Result<HttpResponse, Error> {
        match self.events.next().await {
            Some(Event::Head(status, version, headers)) => {
                let response =
                    HttpResponse::new(status, self).with_multiplexed(version >= Version::HTTP_2);
                Ok(headers
                    .iter()
                    .fold(response, |all, (name, value)| all.with_header(name.as_str(), value)))
            }
            other => Err(failure(other)),
        }
    }
}

#[async_trait]
impl ResponseBody for Receiver {
    async fn chunk(&mut self) -> Result<Option<Bytes>, Error> {
        match self.events.next().await {
            Some(Event::Chunk(bytes)) => Ok(Some(bytes)),
            Some(Event::End) => Ok(None),
            other => Err(failure(other)),
        }
    }
}

impl Drop for Receiver {
    fn drop(&mut self) {
        (self.cancel)();
    }
}

fn failure(event: Option<Event>) -> Error {
    match event {
        Some(Event::Failed(error)) => error,
        _ => Error::new(ErrorKind::Network, "the HTTP client stopped unexpectedly"),
    }
}
