//! Loads whose result goes to a Java future. They do not pass through the main thread.

use std::collections::BTreeMap;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll, Wake, Waker};

use alight_core::{BoxFuture, Bytes, Error, Image, Request};
use parking_lot::Mutex;

use crate::bitmap::BitmapPixels;
use crate::java::{self, Callbacks};

/// Those that have not ended, by Java's numbers for them.
static RUNNING: Mutex<BTreeMap<i64, Arc<Submission>>> = Mutex::new(BTreeMap::new());

/// What Java asked for.
enum Output {
    Image(Image),
    Bytes(Bytes),
}

/// A load's future, which is polled by whichever thread has its result.
struct Submission {
    id: i64,
    pending: Mutex<Option<BoxFuture<Result<Output, Error>>>>,
}

pub(crate) fn submit(id: i64, request: Request, wants_bytes: bool) {
    let pending: BoxFuture<_> = if wants_bytes {
        let bytes = request.bytes();
        Box::pin(async { bytes.await.map(Output::Bytes) })
    } else {
        let image = request.submit();
        Box::pin(async { image.await.map(Output::Image) })
    };
    let submission = Arc::new(Submission { id, pending: Mutex::new(Some(pending)) });
    RUNNING.lock().insert(id, submission.clone());
    submission.wake();
}

/// Ends the load, unless it has ended. Java hears nothing more of it.
pub(crate) fn cancel(id: i64) {
    let submission = RUNNING.lock().remove(&id);
    let _cancelled = submission.and_then(|submission| submission.pending.lock().take());
}

impl Wake for Submission {
    fn wake(self: Arc<Self>) {
        let waker = Waker::from(self.clone());
        let mut pending = self.pending.lock();
        let Some(future) = &mut *pending else { return };
        let Poll::Ready(result) = Pin::new(future).poll(&mut Context::from_waker(&waker)) else {
            return;
        };
        *pending = None;
        drop(pending);
        RUNNING.lock().remove(&self.id);
        complete(self.id, result);
    }
}

fn complete(id: i64, result: Result<Output, Error>) {
    let told = result.and_then(|output| match output {
        Output::Image(image) => BitmapPixels::adopt(&image, false).map(|prepared| {
            java::call(|env| {
                let origin = java::origin(image.origin());
                Callbacks::complete(env, id, BitmapPixels::of(&prepared).give_away(), origin)
            });
        }),
        Output::Bytes(bytes) => java::try_call(|env| {
            let array = env.byte_array_from_slice(&bytes)?;
            Callbacks::complete(env, id, &array, 0)
        })
        .map_err(|_| {
            Error::new(alight_core::ErrorKind::Limit, "the bytes do not fit in the app's memory")
        }),
    });
    if let Err(error) = told {
        java::call(|env| {
            let exception = java::exception(env, &error)?;
            Callbacks::complete(env, id, &exception, 0)
        });
    }
}
