use std::fs::{self, File};
use std::mem::ManuallyDrop;
use std::os::unix::fs::MetadataExt;
use std::process::Command;
use std::time::Duration;

use alight::{Alight, Builder, Host, HttpOptions, Slot, SlotStatus, desktop};
use alight_test_server::{Server, eventually};

use crate::system::{red_jpeg, run};

/// Runs the calling test again in a network namespace of its own, where `test` is called.
fn in_own_namespace(test: fn()) {
    const MARK: &str = "ALIGHT_TEST_HAS_OWN_NETWORK";
    if std::env::var_os(MARK).is_some() {
        run("ip link set lo up");
        return test();
    }
    let mut command = Command::new("unshare");
    command.args(["--map-root-user", "--net", "prlimit", "--nofile=256"]);
    command.arg(std::env::current_exe().unwrap()).env(MARK, "1");
    let output = command
        .args(["--ignored", "--exact", std::thread::current().name().unwrap()])
        .output()
        .unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(report.contains("ok. 1 passed"), "{report}{}", String::from_utf8_lossy(&output.stderr));
}

fn watching() -> Builder {
    Alight::builder().connectivity_signal(desktop::connectivity_signal())
}

/// A watcher has two: its own, and the one that reads the system's events, which inherits the name.
fn watcher_threads() -> usize {
    let threads = fs::read_dir("/proc/self/task").unwrap().flatten();
    let names = threads.filter_map(|thread| fs::read_to_string(thread.path().join("comm")).ok());
    names.filter(|name| name.trim() == "alight-network").count()
}

#[test]
#[ignore = "needs a network namespace"]
fn a_failed_load_finishes_when_the_link_comes_back() {
    in_own_namespace(|| {
        // A connection kept from before would wait for the link instead of failing.
        let server = Server::start(|x| x.reply(200, &[("Connection", "close")], &red_jpeg()));
        // Its drop needs the link.
        let server = ManuallyDrop::new(server);
        let mut options = HttpOptions::default();
        options.connect_timeout = Duration::from_secs(2);
        let alight = watching().http_options(options).build().unwrap();
        let (host, slot) = (Host::new(), Slot::new());
        for path in ["/down-before-the-watch", "/down-during-the-watch"] {
            run("ip link set lo down");
            let manager = alight.with(&host);
            eventually(|| !alight.connectivity().is_online());
            manager.load(server.url(path)).into_target(&slot);
            eventually(|| matches!(slot.status(), SlotStatus::Failed(_)));
            run("ip link set lo up");
            eventually(|| matches!(slot.status(), SlotStatus::Ready));
        }
    });
}

#[test]
#[ignore = "needs a network namespace"]
fn one_watcher_serves_all_loaders_and_only_while_a_host_is_started() {
    in_own_namespace(|| {
        let (loaders, hosts) = (
            [watching(), watching()].map(|builder| builder.build().unwrap()),
            [Host::new(), Host::new()],
        );
        assert_eq!(watcher_threads(), 0);
        loaders.iter().zip(&hosts).for_each(|(alight, host)| _ = alight.with(host));
        for _round in 0..2 {
            hosts.iter().for_each(Host::start);
            eventually(|| watcher_threads() == 2);
            hosts.iter().for_each(Host::stop);
            eventually(|| watcher_threads() == 0);
        }
    });
}

#[test]
#[ignore = "needs a network namespace"]
fn loads_work_when_the_system_refuses_a_watcher() {
    in_own_namespace(|| {
        let (alight, host) = (watching().build().unwrap(), Host::new());
        // Counts the threads without needing a descriptor.
        let threads = || fs::metadata("/proc/self/task").unwrap().nlink();
        let threads_before = threads();
        let all_descriptors: Vec<File> =
            std::iter::from_fn(|| File::open("/dev/null").ok()).collect();
        let manager = alight.with(&host);
        eventually(|| threads() == threads_before);
        drop(all_descriptors);
        let server = Server::start(|x| x.ok(&red_jpeg()));
        assert_eq!(manager.load(server.url("/a.jpg")).wait().unwrap().width(), 64);
        assert_eq!(watcher_threads(), 0);
    });
}
