//! Triggers on the kernel's pressure stall information.

use std::fs::{self, File};
use std::io::{self, Write};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};
use std::thread;

use alight_core::{MemoryCallbacks, TrimLevel};
use alight_lifecycle::MemorySignal;
use rustix::event::{PollFd, PollFlags, poll};
use rustix::io::retry_on_intr;

/// Only a privileged process may have a shorter one.
const WINDOW_MICROSECONDS: u64 = 2_000_000;

/// The control group's pressure also tells of a container's limit, so it comes first.
pub(super) fn watch(signal: MemorySignal) -> io::Result<()> {
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    match group_file(&groups).map(|file| watch_file(&file, signal.clone())) {
        Some(Ok(())) => Ok(()),
        _ => watch_file(Path::new("/proc/pressure/memory"), signal),
    }
}

fn group_file(groups: &str) -> Option<PathBuf> {
    let group = groups.lines().find_map(|line| line.strip_prefix("0::/"))?;
    Some(Path::new("/sys/fs/cgroup").join(group).join("memory.pressure"))
}

fn watch_file(path: &Path, signal: MemorySignal) -> io::Result<()> {
    let worst_first = [
        Trigger::arm(path, "full", 200_000, TrimLevel::Complete)?,
        Trigger::arm(path, "some", 150_000, TrimLevel::RunningCritical)?,
    ];
    thread::Builder::new().name("alight-memory".into()).spawn(move || {
        let mut waits = worst_first.each_ref().map(|t| PollFd::new(&t.file, PollFlags::PRI));
        // An error means that the control group is gone.
        while retry_on_intr(|| poll(&mut waits, None)).is_ok()
            && waits.iter().all(|wait| PollFlags::PRI.contains(wait.revents()))
        {
            let mut all = worst_first.iter().zip(&waits);
            if let Some((fired, _)) = all.find(|(t, wait)| !wait.revents().is_empty() && t.is_due())
            {
                signal.on_trim_memory(fired.level);
            }
        }
    })?;
    Ok(())
}

/// A pressure file that has been told when to wake its reader.
struct Trigger {
    file: File,
    /// Whether `"some"` task stalls, or the `"full"` set of them.
    kind: &'static str,
    level: TrimLevel,
    /// The total of stalls before which it cannot rightly fire.
    least_total: u64,
}

impl Trigger {
    fn arm(
        path: &Path,
        kind: &'static str,
        microseconds: u64,
        level: TrimLevel,
    ) -> io::Result<Self> {
        let mut file = File::options().read(true).write(true).open(path)?;
        let least_total = total(&file, kind).unwrap_or(0) + microseconds;
        file.write_all(format!("{kind} {microseconds} {WINDOW_MICROSECONDS}\0").as_bytes())?;
        Ok(Self { file, kind, level, least_total })
    }

    /// An unprivileged trigger first fires for stalls from before it was armed.
    fn is_due(&self) -> bool {
        total(&self.file, self.kind).is_none_or(|total| total >= self.least_total)
    }
}

fn total(file: &File, kind: &str) -> Option<u64> {
    let mut text = [0; 256];
    let length = file.read_at(&mut text, 0).ok()?;
    let line = str::from_utf8(&text[..length]).ok()?.lines().find(|line| line.starts_with(kind))?;
    line.split_once("total=")?.1.parse().ok()
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;
    use std::time::{Duration, Instant};

    use super::*;

    struct Levels(mpsc::Sender<TrimLevel>);

    impl MemoryCallbacks for Levels {
        fn on_trim_memory(&self, level: TrimLevel) {
            _ = self.0.send(level);
        }
    }

    #[test]
    fn only_the_unified_hierarchy_has_a_pressure_file() {
        let file = group_file("4:memory:/old\n0::/user.slice/app.scope\n").unwrap();
        assert_eq!(file, Path::new("/sys/fs/cgroup/user.slice/app.scope/memory.pressure"));
        assert_eq!(group_file("4:memory:/old\n"), None);
    }

    /// The CPU's file works as memory's does, and a test can cause its stalls without harm.
    #[test]
    #[ignore = "needs a kernel that allows pressure triggers"]
    fn a_stall_that_the_kernel_reports_becomes_a_trim() {
        watch(MemorySignal::new()).expect("triggers on memory");
        let (signal, (sender, levels)) = (MemorySignal::new(), mpsc::channel());
        let _subscription = signal.subscribe(Levels(sender));
        watch_file(Path::new("/proc/pressure/cpu"), signal).unwrap();

        let (done, began) = (std::sync::OnceLock::new(), Instant::now());
        let patience = Duration::from_secs(30);
        thread::scope(|scope| {
            for _ in 0..2 * thread::available_parallelism().unwrap().get() {
                scope.spawn(|| {
                    while done.get().is_none() && began.elapsed() < patience {
                        std::hint::spin_loop();
                    }
                });
            }
            done.set(levels.recv_timeout(patience)).unwrap();
        });
        assert_eq!(done.get(), Some(&Ok(TrimLevel::RunningCritical)));
    }
}
