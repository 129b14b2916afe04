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
    /// Starts `threads` threads at background priority, named `alight-decode-0` and so on.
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
            .start_handler(|_| Self::lower_current_thread())
            // Without a handler, rayon aborts the process when a task panics.
            .panic_handler(drop);
        builder.build().map(Self).map_err(|cause| {
            let message = format!("cannot start {threads} decoding threads: {cause}");
            Error::new(ErrorKind::Other, message).with_cause(cause)
        })
    }

    /// Not part of the API: the loader's other workers take the same priority.
    ///
    /// A new thread inherits its creator's, which is often that of the thread that draws. If the
    /// system refuses, the thread works on as it is.
    #[doc(hidden)]
    pub fn lower_current_thread() {
        #[cfg(any(target_os = "linux", target_os = "android"))]
        raise_niceness();
        #[cfg(target_vendor = "apple")]
        lower_quality_of_service();
        #[cfg(windows)]
        lower_thread_priority();
    }
}

/// Linux keeps a nice value for each thread. One that is lower in priority already stays so.
#[cfg(any(target_os = "linux", target_os = "android"))]
fn raise_niceness() {
    use rustix::process::{getpriority_process, setpriority_process};

    /// One step short of Android's background group, which gets very little processor time.
    const NICE: i32 = 9;
    if getpriority_process(None).is_ok_and(|inherited| inherited < NICE) {
        let _ = setpriority_process(None, NICE);
    }
}

#[cfg(target_vendor = "apple")]
#[allow(unsafe_code, reason = "the system has this call only in C")]
fn lower_quality_of_service() {
    const QOS_CLASS_UTILITY: u32 = 0x11;
    // SAFETY: this is its declaration in `pthread/qos.h`, and it accepts any values.
    unsafe extern "C" {
        safe fn pthread_set_qos_class_self_np(class: u32, relative_priority: i32) -> i32;
    }
    pthread_set_qos_class_self_np(QOS_CLASS_UTILITY, 0);
}

#[cfg(windows)]
#[allow(unsafe_code, reason = "the system has these calls only in C")]
fn lower_thread_priority() {
    const THREAD_PRIORITY_BELOW_NORMAL: i32 = -1;
    // SAFETY: these are their declarations in `processthreadsapi.h`. A handle is only looked up.
    #[link(name = "kernel32")]
    unsafe extern "system" {
        safe fn GetCurrentThread() -> isize;
        safe fn SetThreadPriority(thread: isize, priority: i32) -> i32;
    }
    SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_BELOW_NORMAL);
}

impl Workers for DecodePool {
    fn run(&self, task: Task) {
        self.0.spawn_fifo(task);
    }
}
