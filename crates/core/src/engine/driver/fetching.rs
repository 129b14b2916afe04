//! Running one fetch on the executor.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use futures_util::FutureExt;
use tracing::Instrument;
use twox_hash::XxHash3_128;

use super::observer::Observer;
use super::pacing::UnchargedBytes;
use super::{Driver, Thread};
use crate::decode::Excerpt;
use crate::engine::queues::Permit;
use crate::engine::sources::{Content, Download, FetchEnd, FetchOrder, FetchedRanges};
use crate::error::{Error, ErrorKind};
use crate::fetch::{Body, EarlyStop, Excerpting, Fetched, START_BYTES};
use crate::record::{Remainder, Version};

/// Reports to the machine when dropped, so that an executor that shuts down leaves no load hanging.
struct FetchTask {
    driver: Arc<Driver>,
    permit: Permit,
    order: FetchOrder,
    body: Body,
    uncharged: UnchargedBytes,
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
        if !order.load.is_local() {
            body.excerpting = Excerpting::Possible;
        }
        let uncharged = UnchargedBytes::default();
        body.observer = Some(Box::new(Observer::new(self.clone(), &order.load, uncharged.clone())));
        let fetch = FetchTask {
            driver: self.clone(),
            permit,
            order,
            body,
            uncharged,
            resume_token,
            outcome: None,
        };
        self.backends.executor.spawn(Box::pin(fetch.run().instrument(span)));
    }
}

impl FetchTask {
    async fn run(mut self) {
        let plan = self.order.load.fetch.as_ref().expect("only a load with a fetcher has a source");
        let mut request = plan.request.clone().with_validator(self.order.validator.clone());
        let attempt = AssertUnwindSafe(async {
            loop {
                let fetch = plan.fetcher.fetch(&request, &mut self.body);
                let outcome = self.driver.paced(&self.permit, &self.uncharged, fetch).await;
                if self
                    .body
                    .early_stop
                    .take_if(|stop| matches!(stop, EarlyStop::FetchAgain))
                    .is_none()
                {
                    return outcome;
                }
                // The stored version has been found out of date, so it is not offered again.
                request = request.with_validator(None);
            }
        });
        self.outcome = Some(match self.permit.cancel.guard(attempt.catch_unwind()).await {
            Some(Ok(outcome)) => outcome,
            Some(Err(payload)) => Err(Error::from_panic("a fetcher", &*payload)),
            None => Err(Error::cancelled()),
        });
    }

    /// The loader's own reason to stop comes before whatever the fetcher made of that.
    fn end(&mut self) -> FetchEnd {
        let dropped = || {
            Err(Error::new(
                ErrorKind::Cancelled,
                "the load was cancelled, because its executor shut down",
            ))
        };
        match (self.body.early_stop.take(), self.outcome.take().unwrap_or_else(dropped)) {
            (Some(EarlyStop::Enough), _) => FetchEnd::Downloaded(match self.body.take_excerpt() {
                Some(excerpt) => self.download_of_ranges(excerpt),
                None => self.download(true),
            }),
            // The fetch was cancelled between two ranges.
            (Some(EarlyStop::FetchAgain), _) => FetchEnd::Failed(Error::cancelled(), None),
            (Some(EarlyStop::NoRoom(bytes)), _) => {
                FetchEnd::NoRoom(bytes, self.body.take_partial())
            }
            (Some(EarlyStop::Refused(error)), _) => FetchEnd::Failed(error, None),
            (None, Ok(Fetched::Complete)) => {
                match (self.body.bytes().len() as u64, self.body.info.length) {
                    (received, Some(length)) if received < length => {
                        let message =
                            format!("the body is truncated: {received} of {length} bytes came");
                        let error = Error::new(ErrorKind::Truncated, message)
                            .with_temporary(!self.order.load.is_local());
                        FetchEnd::Failed(error, self.body.take_partial())
                    }
                    _ => FetchEnd::Downloaded(self.download(false)),
                }
            }
            (None, Ok(Fetched::Unchanged(news))) if self.order.validator.is_some() => {
                FetchEnd::Unchanged(news)
            }
            (None, Ok(Fetched::Unchanged(_))) => {
                let message =
                    "the fetcher answered \"unchanged\" to a request that had no validator";
                FetchEnd::Failed(Error::new(ErrorKind::Other, message), None)
            }
            (None, Err(error)) => FetchEnd::Failed(error, self.body.take_partial()),
        }
    }

    /// Every excerpt of one file must be the same version, so that goes by the token, not the bytes.
    fn download_of_ranges(&mut self, excerpt: Excerpt) -> Download {
        let info = std::mem::take(&mut self.body.info);
        let identity =
            format!("{} {}", excerpt.file_length(), info.resume_token.unwrap_or_default());
        let start = excerpt.start()[..START_BYTES].to_vec();
        let memory_bytes = excerpt.memory_bytes();
        let served_results =
            self.body.observer.as_ref().map_or_else(Vec::new, |observer| observer.served_results());
        let ranges = Some(FetchedRanges { excerpt: Arc::new(excerpt), served_results });
        Download {
            content: Content { memory_bytes, ranges, ..Content::whole(start.into()) },
            version: Version(XxHash3_128::oneshot(identity.as_bytes())),
            freshness: info.freshness,
            resumed: None,
        }
    }

    fn download(&mut self, is_prefix: bool) -> Download {
        let bytes = self.body.take_bytes();
        let file = self.body.file.take();
        let info = std::mem::take(&mut self.body.info);
        let mut version = XxHash3_128::oneshot(&bytes);
        if file.is_some() {
            // Only the file's start has been read.
            version ^= XxHash3_128::oneshot(
                info.freshness.validator.as_deref().unwrap_or_default().as_bytes(),
            );
        }
        let token = info.resume_token.filter(|_| is_prefix);
        let belongs_to_caller = self.order.load.source.as_bytes().is_some();
        let content = Content {
            memory_bytes: if belongs_to_caller { 0 } else { bytes.capacity() },
            bytes,
            file,
            ranges: None,
            remainder: token.map(|token| Remainder { token: token.into(), total: info.length }),
            may_be_cut: info.length.is_none() && !self.order.load.is_local(),
        };
        let resumed = self.resume_token.take().filter(|_| self.body.resumed);
        Download { content, version: Version(version), freshness: info.freshness, resumed }
    }
}

impl Drop for FetchTask {
    fn drop(&mut self) {
        let has_run = self.outcome.is_some();
        let permit = self.permit.clone();
        let source = self.order.load.keys.original;
        let end = self.end();
        // An origin that sends a body without saying that it multiplexes no longer does. Any other end
        // may have come with no exchange at all.
        let has_answered = matches!(end, FetchEnd::Downloaded(_));
        let is_multiplexed =
            self.body.observer.as_ref().is_some_and(|observer| observer.is_multiplexed());
        let plain_origin =
            self.order.load.origin().filter(|_| has_answered && !is_multiplexed).cloned();
        let report = move |driver: &Arc<Driver>| {
            driver.send(Thread::Worker, |machine| {
                plain_origin.iter().for_each(|origin| machine.set_multiplexing(origin, false));
                machine.fetch_ended(&permit, source, &end);
            });
        };
        // A dead executor drops each fetch inside `spawn`, so reporting here would recurse through
        // the whole queue.
        if has_run { report(&self.driver) } else { self.driver.on_io(report) }
    }
}
