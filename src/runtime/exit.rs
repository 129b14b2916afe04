//! Lets queued disk writes finish when the process exits, so that a short program keeps its cache.
#![allow(unsafe_code, reason = "only the C library tells of an exit")]

use std::sync::OnceLock;
use std::time::{Duration, Instant};
use std::{process, thread};

/// The longest that an exit is held up. A write that is cut off is only a miss in the next run.
const PATIENCE: Duration = Duration::from_secs(2);

/// The process that has the writing threads. A forked child inherits the handler, but not those.
static OWNER: OnceLock<u32> = OnceLock::new();

// SAFETY: this is its declaration in `stdlib.h`, and it accepts any function.
unsafe extern "C" {
    safe fn atexit(handler: extern "C" fn()) -> std::ffi::c_int;
}

/// Called for each loader that has a disk cache and threads of its own. Only the first call counts.
pub(crate) fn finish_writes_at_exit() {
    // Android ends a process without running its exit handlers, and other systems may have none.
    if cfg!(any(target_os = "android", not(any(unix, windows)))) {
        return;
    }
    OWNER.get_or_init(|| {
        // If the C library has no room for a handler, only `flush` makes sure of the writes.
        atexit(wait_for_writes);
        process::id()
    });
}

/// It polls, because this thread's local data is gone, and waiting to be woken needs that.
extern "C" fn wait_for_writes() {
    let start = Instant::now();
    while OWNER.get() == Some(&process::id())
        && alight_core::has_unfinished_writes()
        && start.elapsed() < PATIENCE
    {
        thread::sleep(Duration::from_millis(1));
    }
}
