//! Telling work on another thread that nobody wants it any more.

use std::future::poll_fn;
use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::Poll;

use futures_util::task::AtomicWaker;

/// A flag shared by the engine and one piece of work.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cancel(Arc<Flag>);

#[derive(Debug, Default)]
struct Flag {
    cancelled: AtomicBool,
    waker: AtomicWaker,
}

impl Cancel {
    /// Raises the flag. Runs no foreign code, so it is safe under the engine's lock.
    pub(crate) fn raise(&self) {
        self.0.cancelled.store(true, Ordering::Release);
    }

    /// Lets a future in [`guard`](Self::guard) see the flag.
    pub(crate) fn wake(&self) {
        self.0.waker.wake();
    }

    pub(crate) fn is_raised(&self) -> bool {
        self.0.cancelled.load(Ordering::Acquire)
    }

    pub(crate) fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// Runs `work`, or drops it as soon as the flag is raised.
    pub(crate) async fn guard<T>(&self, work: impl Future<Output = T>) -> Option<T> {
        let mut work = pin!(work);
        poll_fn(|context| {
            self.0.waker.register(context.waker());
            if self.is_raised() {
                return Poll::Ready(None);
            }
            work.as_mut().poll(context).map(Some)
        })
        .await
    }
}
