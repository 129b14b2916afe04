//! Running one fetch on the executor.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use futures_util::FutureExt;
use tracing::Instrument;
use twox_hash::XxHash3_128;

use super::observer::Observer;
use super::{Driver, Thread};
use crate::engine::plan::{Download, FetchEnd, FetchOrder, Permit};
use crate::error::{Error, ErrorKind};
use crate::fetch::{Body, Fetched};
use crate::record::{Record, Remainder, Version};

/// Reports to the machine when dropped, so that an executor that shuts down leaves no load hanging.
struct Fetch {
    driver: Arc<Driver>,
    permit: Permit,
    order: FetchOrder,
    body: Body,
    resume_token: Option<Arc<str>>,
    outcome: Option<Result<Fetched, Error>>,
}

impl Driver {
    pub(super) fn fetch(self: &Arc<Self>, permit: Permit, mut order: FetchOrder) {
        let span = tracing::debug_span!("fetch", source = %order.load.source);
        let resume_token = order.resume.as_ref().map(|partial| partial.remainder.token.clone());
        let mut body = Body::new(self.settings.limits);
        body.pool = Some(self.memory.bytes.clone());
        body.kept = order.resume.take();
        body.observer = Some(Box::new(Observer::new(
            self.clone(),
            order.load.source_key(),
            order.load.is_local(),
        )));
        let fetch =
            Fetch { driver: self.clone(), permit, order, body, resume_token, outcome: None };
        self.backends.executor.spawn(Box::pin(fetch.run().instrument(span)));
    }
}

impl Fetch {
    async fn run(mut self) {
        let Some(route) = &self.order.load.route else { return };
        let request = route.request.clone().with_validator(self.order.validator.clone());
        let attempt =
            AssertUnwindSafe(async { route.fetcher.fetch(&request, &mut self.body).await });
        self.outcome = Some(match self.permit.cancel.guard(attempt.catch_unwind()).await {
            Some(Ok(outcome)) => outcome,
            Some(Err(payload)) => Err(Error::from_panic("a fetcher", &*payload)),
            None => Err(Error::cancelled()),
        });
    }

    fn end(&mut self) -> FetchEnd {
        let dropped = || {
            Err(Error::new(
                ErrorKind::Cancelled,
                "the load was cancelled, because its executor shut down",
            ))
        };
        match self.outcome.take().unwrap_or_else(dropped) {
            _ if self.body.enough => FetchEnd::Downloaded(self.download()),
            Ok(Fetched::Complete) => {
                match (self.body.bytes().len() as u64, self.body.info.length) {
                    (received, Some(length)) if received < length => {
                        let message =
                            format!("the body is truncated: {received} of {length} bytes came");
                        let error = Error::new(ErrorKind::Truncated, message)
                            .with_temporary(!self.order.load.is_local());
                        FetchEnd::Failed(error, self.body.take_partial())
                    }
                    _ => FetchEnd::Downloaded(self.download()),
                }
            }
            Ok(Fetched::Unchanged(news)) if self.order.validator.is_some() => {
                FetchEnd::Unchanged(news)
            }
            Ok(Fetched::Unchanged(_)) => {
                let message =
                    "the fetcher answered \"unchanged\" to a request that had no validator";
                FetchEnd::Failed(Error::new(ErrorKind::Other, message), None)
            }
            Err(error) => FetchEnd::Failed(error, self.body.take_partial()),
        }
    }

    fn download(&mut self) -> Download {
        let (bytes, file, info) =
            (self.body.take_bytes(), self.body.file.take(), std::mem::take(&mut self.body.info));
        let mut version = XxHash3_128::oneshot(&bytes);
        if file.is_some() {
            // Only the file's start has been read.
            version ^= XxHash3_128::oneshot(
                info.freshness.validator.as_deref().unwrap_or_default().as_bytes(),
            );
        }
        let token = info.resume_token.filter(|_| self.body.enough);
        let record = Record {
            version: Version(version),
            length: bytes.len() as u64,
            remainder: token.map(|token| Remainder { token: token.into(), total: info.length }),
            local: self.order.load.is_local(),
            checked_at: self.driver.backends.clock.now(),
            freshness: info.freshness,
        };
        Download {
            bytes,
            file,
            may_be_cut: info.length.is_none() && !record.local,
            record,
            resumed: self.resume_token.take().filter(|_| self.body.resumed),
        }
    }
}

impl Drop for Fetch {
    fn drop(&mut self) {
        let has_run = self.outcome.is_some();
        let (permit, load, end) = (self.permit.clone(), self.order.load.clone(), self.end());
        let report = move |driver: &Arc<Driver>| {
            driver.send(Thread::Worker, |machine| machine.fetch_ended(&permit, &load, &end));
        };
        // A dead executor drops each fetch inside `spawn`, so reporting here would recurse through
        // the whole queue.
        if has_run { report(&self.driver) } else { self.driver.on_io(report) }
    }
}
