//! Memory pressure. Each system's file has a `watch` that reports for the rest of the process's life.

#[cfg_attr(target_os = "linux", path = "linux.rs")]
#[cfg_attr(target_os = "macos", path = "macos.rs")]
#[cfg_attr(windows, path = "windows.rs")]
#[cfg(any(target_os = "linux", target_os = "macos", windows))]
mod system;

use std::sync::LazyLock;

use alight_lifecycle::MemorySignal;

/// The process's one signal of memory pressure. The first call begins a watch that lasts as long as
/// the process and uses no CPU. Where the system refuses, the signal stays silent.
///
/// | System | `RunningCritical` | `Complete` |
/// |---|---|---|
/// | Linux | some task waited for memory for 150 ms in 2 s | all tasks did for 200 ms |
/// | macOS | the warning level | the critical level |
/// | Windows | memory is low | it is still low 10 s later |
pub fn memory_signal() -> MemorySignal {
    static SIGNAL: LazyLock<MemorySignal> = LazyLock::new(|| {
        let signal = MemorySignal::new();
        #[cfg(any(target_os = "linux", target_os = "macos", windows))]
        if let Err(error) = system::watch(signal.clone()) {
            tracing::warn!(%error, "cannot watch memory pressure");
        }
        signal
    });
    SIGNAL.clone()
}
