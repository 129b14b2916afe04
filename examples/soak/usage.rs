//! What this process holds, as Linux reports it.

use std::alloc::System;
use std::{fmt, fs, io};

use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};

#[global_allocator]
static HEAP: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

#[derive(Clone, Copy)]
pub(crate) struct Usage {
    /// Allocated and not yet freed.
    pub(crate) heap_bytes: usize,
    /// This also has what the allocator keeps from the busiest moment so far.
    resident_kib: usize,
    pub(crate) threads: usize,
    pub(crate) handles: usize,
}

impl Usage {
    pub(crate) fn now() -> io::Result<Self> {
        let status = fs::read_to_string("/proc/self/status")?;
        let field = |name| {
            let line = status.lines().find_map(|line| line.strip_prefix(name));
            let number = line.and_then(|line| line.split_whitespace().next()?.parse().ok());
            number.ok_or_else(|| io::Error::other(format!("the system does not report {name}")))
        };
        let handles = fs::read_dir("/proc/self/fd")?.count();
        let heap = HEAP.stats();
        let heap_bytes = heap.bytes_allocated.saturating_sub(heap.bytes_deallocated);
        Ok(Self {
            heap_bytes,
            resident_kib: field("VmRSS:")?,
            threads: field("Threads:")?,
            handles,
        })
    }
}

impl fmt::Display for Usage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [heap, resident] =
            [self.heap_bytes >> 10, self.resident_kib].map(|kib| kib as f64 / 1024.0);
        write!(f, "heap {heap:4.1} MiB, resident {resident:4.1} MiB, ")?;
        write!(f, "{:2} threads, {:2} file handles", self.threads, self.handles)
    }
}
