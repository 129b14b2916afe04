//! The threads that decode.

use alight_core::{Error, ErrorKind, Task, Workers};
use rayon::{ThreadPool, ThreadPoolBuilder};

/// Decoding threads of the loader's own, so that an app's work on rayon's global pool neither
/// delays pictures nor is delayed by them.
///
/// Dropping it never blocks and is safe on any thread: the threads finish their tasks and end.
#[derive(Debug)]
pub struct DecodePool(ThreadPool);

impl DecodePool {
    /// Starts `threads` threads, named `alight-decode-0` and so on.
    ///
    /// # Errors
    /// If `threads` is zero, or the system refuses a thread.
    pub fn new(threads: usize) -> Result<Self, Error> {
        if threads == 0 {
            return Err(Error::new(ErrorKind::InvalidInput, "decoding needs at least one thread"));
        }
        let builder = ThreadPoolBuilder::new()
            .num_threads(threads)
            .thread_name(|index| format!("alight-decode-{index}"))
            // Without a handler, rayon aborts the process when a task panics.
            .panic_handler(drop);
        builder.build().map(Self).map_err(|cause| {
            let message = format!("cannot start {threads} decoding threads: {cause}");
            Error::new(ErrorKind::Other, message).with_cause(cause)
        })
    }
}

impl Workers for DecodePool {
    fn run(&self, task: Task) {
        self.0.spawn_fifo(task);
    }
}
