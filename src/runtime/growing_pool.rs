//! Threads for work that may block for long, started only as that work overlaps.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::{io, thread};

use alight_core::{Error, Task, Workers};
use alight_decode::DecodePool;
use parking_lot::Mutex;

/// Runs the blocking calls of fetchers, at background priority.
pub(crate) struct GrowingPool {
    tasks: mpsc::Sender<Task>,
    queue: Arc<Queue>,
    threads: AtomicUsize,
    most_threads: usize,
}

/// What the pool shares with its threads.
struct Queue {
    waiting: Mutex<mpsc::Receiver<Task>>,
    unfinished: AtomicUsize,
}

impl GrowingPool {
    /// Starts one thread, so that work gets done even if the system refuses more.
    pub(crate) fn new(most_threads: usize) -> Result<Self, Error> {
        let (tasks, waiting) = mpsc::channel();
        let queue = Arc::new(Queue { waiting: Mutex::new(waiting), unfinished: 0.into() });
        let pool = Self { tasks, queue, threads: 1.into(), most_threads };
        pool.start_thread().map_err(super::no_thread)?;
        Ok(pool)
    }

    fn start_thread(&self) -> io::Result<()> {
        let queue = self.queue.clone();
        let work = move || {
            DecodePool::lower_current_thread();
            for task in std::iter::from_fn(|| queue.waiting.lock().recv().ok()) {
                task();
                queue.unfinished.fetch_sub(1, Ordering::SeqCst);
            }
        };
        thread::Builder::new().name("alight-unblock".into()).spawn(work).map(drop)
    }
}

impl Workers for GrowingPool {
    fn run(&self, task: Task) {
        let wanted =
            (self.queue.unfinished.fetch_add(1, Ordering::SeqCst) + 1).min(self.most_threads);
        // The queue outlives the sender.
        let _ = self.tasks.send(task);
        let grow = |threads| (threads < wanted).then_some(threads + 1);
        if self.threads.fetch_update(Ordering::SeqCst, Ordering::SeqCst, grow).is_ok()
            && self.start_thread().is_err()
        {
            self.threads.fetch_sub(1, Ordering::SeqCst);
        }
    }
}
