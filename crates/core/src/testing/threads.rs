//! Queues in place of threads.

use std::collections::VecDeque;
use std::fmt;
use std::sync::{Arc, Weak};
use std::task::{Context, Wake, Waker};
use std::thread::{self, ThreadId};

use parking_lot::Mutex;

use crate::runtime::{BoxFuture, Dispatcher, Executor, Task, Workers};

type Queue = Mutex<VecDeque<Task>>;

/// An [`Executor`] and [`Workers`] in one, which runs nothing until told.
#[derive(Default)]
pub struct ManualExecutor(Arc<Queue>);

impl ManualExecutor {
    /// An executor with nothing queued.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of tasks that could run now.
    pub fn queued(&self) -> usize {
        self.0.lock().len()
    }

    /// Runs the task at `index` in the queue, to try an order that threads could take.
    /// Returns whether there was one.
    pub fn run_one(&self, index: usize) -> bool {
        let task = self.0.lock().remove(index);
        task.map(|task| task()).is_some()
    }

    /// Runs tasks in order until none is left. Returns how many ran.
    pub fn run_all(&self) -> usize {
        std::iter::repeat_with(|| self.run_one(0)).take_while(|&ran| ran).count()
    }
}

impl Workers for ManualExecutor {
    fn run(&self, task: Task) {
        self.0.lock().push_back(task);
    }
}

impl Executor for ManualExecutor {
    fn spawn(&self, future: BoxFuture<()>) {
        Arc::new(Spawned { future: Mutex::new(Some(future)), queue: Arc::downgrade(&self.0) })
            .wake();
    }
}

impl fmt::Debug for ManualExecutor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ManualExecutor").field("queued", &self.queued()).finish()
    }
}

struct Spawned {
    future: Mutex<Option<BoxFuture<()>>>,
    queue: Weak<Queue>,
}

impl Wake for Spawned {
    fn wake(self: Arc<Self>) {
        let Some(queue) = self.queue.upgrade() else { return };
        queue.lock().push_back(Box::new(move || {
            let Some(mut future) = self.future.lock().take() else { return };
            let waker = Waker::from(self.clone());
            if future.as_mut().poll(&mut Context::from_waker(&waker)).is_pending() {
                *self.future.lock() = Some(future);
            }
        }));
    }
}

/// A [`Dispatcher`] whose thread is the one that made it, and which delivers when told.
#[derive(Debug)]
pub struct ManualDispatcher {
    tasks: ManualExecutor,
    thread: ThreadId,
}

impl ManualDispatcher {
    /// A dispatcher for the calling thread.
    pub fn new() -> Self {
        Self { tasks: ManualExecutor::new(), thread: thread::current().id() }
    }

    /// Delivers until nothing is left. Returns how many tasks ran.
    pub fn run_all(&self) -> usize {
        self.tasks.run_all()
    }
}

impl Default for ManualDispatcher {
    fn default() -> Self {
        Self::new()
    }
}

impl Dispatcher for ManualDispatcher {
    fn post(&self, task: Task) {
        self.tasks.run(task);
    }

    fn is_current(&self) -> bool {
        thread::current().id() == self.thread
    }
}
