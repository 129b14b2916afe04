//! The system runs short of file handles or of space. Each test runs again in a child process that
//! has the shortage to itself.

use std::env;
use std::fs::File;
use std::process::Command;

use alight_core::DiskCache;

use super::folder::{Folder, ROOMY, entry, fill, found};
use crate::{digest, key};

const IS_CHILD: &str = "ALIGHT_TEST_SHORTAGE";

/// Says whether this is the child. If not, it has `shell` run the test after `set_up`.
fn in_child(test: &str, mut shell: Command, set_up: &str) -> bool {
    if env::var_os(IS_CHILD).is_some() {
        return true;
    }
    let dir = tempfile::tempdir().unwrap();
    let script = format!("{set_up} && exec \"$0\" --exact disk::shortage::{test}");
    shell.args(["-c", &script]).arg(env::current_exe().unwrap());
    let output = shell.env(IS_CHILD, "1").env("TMPDIR", dir.path()).output().unwrap();
    let said = String::from_utf8_lossy(&output.stdout);
    assert!(said.contains("1 passed"), "{said}{}", String::from_utf8_lossy(&output.stderr));
    false
}

fn with_handles<T>(left: usize, work: impl FnOnce() -> T) -> T {
    let mut hoard: Vec<_> = std::iter::from_fn(|| File::open("/dev/null").ok()).collect();
    hoard.truncate(hoard.len() - left);
    work()
}

#[test]
fn a_lack_of_handles_spoils_neither_count_nor_entries() {
    let name = "a_lack_of_handles_spoils_neither_count_nor_entries";
    if !in_child(name, Command::new("sh"), "ulimit -n 64") {
        return;
    }
    for (left, has_count) in (0..6).flat_map(|left| [(left, true), (left, false)]) {
        let folder = Folder::new();
        let cache = folder.open(ROOMY);
        fill(&cache, 0..30);
        let tight = folder.open(cache.bytes().unwrap());
        if !has_count {
            std::fs::write(folder.root().join("ledger"), "").unwrap();
        }
        let stored = with_handles(left, || tight.put(&key(30, 0), &entry(30)));
        assert!(stored.is_ok() || left < 5, "{stored:?}");
        cache.flush().unwrap();
        assert_eq!(cache.bytes(), folder.recount(), "{left} handles");
        assert_eq!(found(&cache, 3..30).len(), 27, "{left} handles");

        let removed = with_handles(left, || cache.remove_source(digest(9)));
        assert_eq!(removed.is_ok(), found(&cache, [9]).is_empty());
        let _ = with_handles(left, || cache.put(&key(10, 0), b"new"));
        assert!(cache.get(&key(10, 0)).is_none_or(|bytes| bytes == b"new"));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn on_a_full_volume_old_entries_make_room() {
    let unshared = |program| {
        let mut command = Command::new("unshare");
        command.args(["--map-root-user", "--mount", program]);
        command
    };
    let may_mount = || unshared("true").status().is_ok_and(|status| status.success());
    if env::var_os(IS_CHILD).is_none() && !may_mount() {
        return eprintln!("skipped: this system allows no private mounts");
    }
    let mount = "mount -t tmpfs -o size=1m tmpfs \"$TMPDIR\"";
    if !in_child("on_a_full_volume_old_entries_make_room", unshared("sh"), mount) {
        return;
    }
    let folder = Folder::new();
    let cache = folder.open(ROOMY);
    fill(&cache, 0..200);
    let kept = found(&cache, 0..200);
    assert!(kept.len() >= 30, "{kept:?}");
    assert_eq!(kept, (kept[0]..200).collect::<Vec<_>>());
    assert!(cache.put(&key(200, 0), &vec![1; 3 << 20]).is_err());
    assert_eq!(found(&cache, 0..200), kept, "what can never fit evicts nothing");
    cache.put(&key(200, 0), &vec![1; 600 << 10]).unwrap();
    assert_eq!(cache.bytes(), folder.recount());
}
