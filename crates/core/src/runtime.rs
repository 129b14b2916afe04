//! The threads and the time that the engine borrows.

use std::pin::Pin;
use std::time::{Duration, SystemTime};

/// A piece of work to run once.
pub type Task = Box<dyn FnOnce() + Send>;

/// A future that any [`Executor`] can own.
pub type BoxFuture<T> = Pin<Box<dyn Future<Output = T> + Send>>;

/// Polls fetchers and timers.
///
/// Any closure that spawns will do: `move |future| { tokio_handle.spawn(future); }`.
pub trait Executor: Send + Sync {
    /// Runs `future` to its end, without blocking the caller.
    fn spawn(&self, future: BoxFuture<()>);
}

impl<F: Fn(BoxFuture<()>) + Send + Sync> Executor for F {
    fn spawn(&self, future: BoxFuture<()>) {
        self(future);
    }
}

/// Threads for work that blocks or computes. The engine keeps the queue, in priority order, and
/// hands over only what is to run now.
pub trait Workers: Send + Sync {
    /// Runs `task` on another thread.
    fn run(&self, task: Task);
}

/// The thread on which targets are called, usually the UI's.
pub trait Dispatcher: Send + Sync {
    /// Runs `task` on that thread, after every task posted before it, and never inside this call.
    fn post(&self, task: Task);

    /// Whether the caller is on that thread.
    fn is_current(&self) -> bool;
}

/// The time, for freshness, retries and animation.
pub trait Clock: Send + Sync {
    /// The time of day.
    fn now(&self) -> SystemTime;

    /// A future that is ready `delay` after this call. Dropping it cancels the timer.
    fn sleep(&self, delay: Duration) -> BoxFuture<()>;
}
