//! What Java's `Settings` chose.

use std::time::Duration;

use alight_core::DownloadPolicy;

/// The choices that go to the builder, before Rust's own. Each is `None` if it was not made.
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "Java's `Settings` describes them")]
pub struct JavaSettings {
    pub disk_cache_bytes: Option<u64>,
    pub memory_cache_bytes: Option<usize>,
    pub connect_timeout: Option<Duration>,
    pub read_timeout: Option<Duration>,
    pub metered_policy: Option<DownloadPolicy>,
    pub data_saver_policy: Option<DownloadPolicy>,
}

impl JavaSettings {
    /// In the order of Java's `Settings.numbers`, where a negative one is not set.
    pub(crate) fn new(numbers: [i64; 6]) -> Self {
        use DownloadPolicy::{CacheOnly, Everything, HoldPreloads};
        let [disk, memory, connect, read, metered, saver] = numbers.map(|n| u64::try_from(n).ok());
        let policy = |n: u64| [Everything, HoldPreloads, CacheOnly].get(n as usize).copied();
        Self {
            disk_cache_bytes: disk,
            memory_cache_bytes: memory.map(|bytes| bytes.try_into().unwrap_or(usize::MAX)),
            connect_timeout: connect.map(Duration::from_millis),
            read_timeout: read.map(Duration::from_millis),
            metered_policy: metered.and_then(policy),
            data_saver_policy: saver.and_then(policy),
        }
    }
}
