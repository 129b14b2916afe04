//! A result that can be awaited or waited for.

use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll, Wake, Waker};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

use futures_channel::oneshot;

use crate::error::{Error, ErrorKind};
use crate::options::Priority;
use crate::target::RequestHandle;

/// A result on its way. Await it on any executor, or block with [`wait`](Self::wait).
///
/// The work has already begun. It does not pass through the dispatcher, so waiting cannot deadlock
/// on that thread. Dropping it cancels a load, but not a change to the disk cache.
///
/// ```
/// # use alight::{Alight, Image, Priority};
/// # let (alight, photo) = (Alight::builder().build()?, Image::solid([255; 4]));
/// let pending = alight.application().load(photo).submit();
/// pending.set_priority(Priority::High);
/// assert_eq!(pending.wait()?.width(), 1);
/// # Ok::<(), alight::Error>(())
/// ```
#[derive(Debug)]
pub struct Pending<T> {
    receiver: oneshot::Receiver<Result<T, Error>>,
    load: Option<RequestHandle>,
}

impl<T> Pending<T> {
    pub(crate) fn new(
        receiver: oneshot::Receiver<Result<T, Error>>,
        load: Option<RequestHandle>,
    ) -> Self {
        Self { receiver, load }
    }

    pub(crate) fn failed(error: Error) -> Self {
        let (sender, receiver) = oneshot::channel();
        let _ = sender.send(Err(error));
        Self::new(receiver, None)
    }

    /// Moves a load in the queues.
    pub fn set_priority(&self, priority: Priority) {
        if let Some(load) = &self.load {
            load.set_priority(priority);
        }
    }

    /// Blocks until the result is in. On a stopped host that is after its next start.
    pub fn wait(self) -> Result<T, Error> {
        self.wait_timeout(Duration::MAX)
    }

    /// Blocks for at most `timeout`, then cancels and fails with [`ErrorKind::Timeout`].
    pub fn wait_timeout(mut self, timeout: Duration) -> Result<T, Error> {
        // Not an executor's `block_on`, which refuses to run inside another.
        let waker = Waker::from(Arc::new(Unpark(thread::current())));
        let deadline = Instant::now().checked_add(timeout);
        loop {
            if let Poll::Ready(result) = Pin::new(&mut self).poll(&mut Context::from_waker(&waker))
            {
                return result;
            }
            match deadline.map(|deadline| deadline.saturating_duration_since(Instant::now())) {
                None => thread::park(),
                Some(Duration::ZERO) => {
                    return Err(Error::new(
                        ErrorKind::Timeout,
                        format!("there was no result within {timeout:?}"),
                    ));
                }
                Some(left) => thread::park_timeout(left),
            }
        }
    }
}

impl<T> Future for Pending<T> {
    type Output = Result<T, Error>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        Pin::new(&mut self.receiver).poll(context).map(|result| {
            self.load = None;
            result.unwrap_or_else(|_| Err(Error::cancelled()))
        })
    }
}

impl<T> Drop for Pending<T> {
    fn drop(&mut self) {
        if let Some(load) = &self.load {
            load.cancel();
        }
    }
}

struct Unpark(Thread);

impl Wake for Unpark {
    fn wake(self: Arc<Self>) {
        self.0.unpark();
    }
}
