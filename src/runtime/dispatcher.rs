//! The default dispatcher: a thread of its own.

use std::sync::mpsc;
use std::thread::{self, ThreadId};

use alight_core::{Dispatcher, Error, Task};

/// Calls targets in order. It keeps its priority, since what it delivers is waiting to be drawn.
pub(crate) struct ThreadDispatcher {
    tasks: mpsc::Sender<Task>,
    thread: ThreadId,
}

impl ThreadDispatcher {
    pub(crate) fn new() -> Result<Self, Error> {
        let (tasks, queue) = mpsc::channel::<Task>();
        let thread = thread::Builder::new().name("alight-dispatch".into());
        let thread = thread
            .spawn(move || queue.into_iter().for_each(|task| task()))
            .map_err(super::no_thread)?;
        Ok(Self { tasks, thread: thread.thread().id() })
    }
}

impl Dispatcher for ThreadDispatcher {
    fn post(&self, task: Task) {
        // The thread outlives the sender.
        let _ = self.tasks.send(task);
    }

    fn is_current(&self) -> bool {
        thread::current().id() == self.thread
    }
}
