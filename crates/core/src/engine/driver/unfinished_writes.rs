//! A count of the disk writes under way in the whole process, which an exit can wait for.

use std::sync::atomic::{AtomicUsize, Ordering};

static COUNT: AtomicUsize = AtomicUsize::new(0);

/// Counts one write, from when it is handed to a thread until it has started the next in its queue.
/// So the count is zero only while every queue is empty.
pub(super) struct UnfinishedWrite(());

impl UnfinishedWrite {
    pub(super) fn begin() -> Self {
        COUNT.fetch_add(1, Ordering::SeqCst);
        Self(())
    }
}

impl Drop for UnfinishedWrite {
    fn drop(&mut self) {
        COUNT.fetch_sub(1, Ordering::SeqCst);
    }
}

/// Not part of the API: whether any engine has writes left. It takes no lock, because a process
/// that is exiting may have lost the thread that holds one.
#[doc(hidden)]
pub fn has_unfinished_writes() -> bool {
    COUNT.load(Ordering::SeqCst) > 0
}
