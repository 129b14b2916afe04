//! The default threads. Each kind ends when its handle is dropped, and sleeps while it has no work.

mod clock;
mod dispatcher;
mod growing_pool;
mod pool;

use alight_core::{Error, ErrorKind};
pub(crate) use clock::SystemClock;
pub(crate) use dispatcher::ThreadDispatcher;
pub(crate) use growing_pool::GrowingPool;
pub(crate) use pool::Pool;

fn no_thread(cause: std::io::Error) -> Error {
    Error::new(ErrorKind::Other, format!("the system would not start a thread: {cause}"))
        .with_cause(cause)
}
