//! A pool of threads, for futures or for blocking work.

use alight_core::{BoxFuture, Error, Executor, Task, Workers};
use futures_executor::ThreadPool;

pub(crate) struct Pool(ThreadPool);

impl Pool {
    pub(crate) fn new(name_prefix: &str, threads: usize) -> Result<Self, Error> {
        let pool = ThreadPool::builder().name_prefix(name_prefix).pool_size(threads).create();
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
