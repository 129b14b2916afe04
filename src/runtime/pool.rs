//! A pool of threads at background priority, for futures or for blocking work.

use alight_core::{BoxFuture, Error, Executor, Task, Workers};
use alight_decode::DecodePool;
use futures_executor::ThreadPool;

/// A fixed number of threads: one pool polls the fetchers, and another reads and writes the disk.
pub(crate) struct Pool(ThreadPool);

impl Pool {
    pub(crate) fn new(name_prefix: &str, threads: usize) -> Result<Self, Error> {
        let pool = ThreadPool::builder()
            .name_prefix(name_prefix)
            .pool_size(threads)
            .after_start(|_| DecodePool::lower_current_thread())
            .create();
        pool.map(Self).map_err(super::no_thread)
    }
}

impl Executor for Pool {
    fn spawn(&self, future: BoxFuture<()>) {
        self.0.spawn_ok(future);
    }
}

impl Workers for Pool {
    fn run(&self, task: Task) {
        self.0.spawn_ok(async { task() });
    }
}
