use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::{env, thread};

use alight_cache::FolderCache;
use alight_core::DiskCache;

use super::folder::{Folder, ROOMY, entry, fill, found};
use crate::{digest, key};

const BUDGET: u64 = 600_000;

#[test]
#[ignore = "the body of the processes that other tests start"]
fn worker() {
    let (Ok(dir), Ok(steps)) = (env::var("CACHE_DIR"), env::var("CACHE_STEPS")) else { return };
    let steps = steps.parse().unwrap();
    let (cache, mut random) = (FolderCache::new(dir, BUDGET), fastrand::Rng::with_seed(steps));
    for _ in 0..steps {
        let number = random.u32(..60);
        match random.u8(..8) {
            0 => println!("remove {}", cache.remove_source(digest(number)).is_ok()),
            1..3 => println!("found {}", found(&cache, [number]).len()),
            _ => println!(
                "put {:?}",
                cache.put(&key(number, 0), &entry(number)).map_err(|error| error.kind())
            ),
        }
    }
    println!("flush {}", cache.flush().is_ok());
}

fn start(mut command: Command, folder: &Folder, steps: u64) -> Child {
    command.args(["disk::sharing::worker", "--exact", "--ignored", "--nocapture"]);
    command.env("CACHE_DIR", folder.0.path()).env("CACHE_STEPS", steps.to_string());
    command.stdout(Stdio::piped()).spawn().unwrap()
}

fn this_program() -> Command {
    Command::new(env::current_exe().unwrap())
}

fn output(child: Child) -> String {
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success());
    String::from_utf8(output.stdout).unwrap()
}

/// Nothing is left for a count from scratch to correct or to sweep.
fn assert_in_order(folder: &Folder) {
    let cache = folder.open(BUDGET);
    cache.flush().unwrap();
    assert!(folder.space() <= BUDGET && !found(&cache, 0..60).is_empty());
    assert_eq!((folder.files().len(), cache.bytes()), {
        let bytes = folder.recount();
        (folder.files().len(), bytes)
    });
}

#[test]
fn processes_share_one_folder_and_one_budget() {
    let folder = Folder::new();
    let children = [400, 401, 402, 403].map(|steps| start(this_program(), &folder, steps));
    assert!(children.map(output).iter().all(|said| said.contains("put Ok")
        && !said.contains("put Err")
        && !said.contains("false")));
    assert!(folder.space() <= BUDGET);
    assert_in_order(&folder);
}

#[test]
fn a_killed_process_leaves_nothing_wrong_and_no_litter() {
    let folder = Folder::new();
    for round in 0..25 {
        let mut child = start(this_program(), &folder, 1_000_000 + round);
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        lines.find(|line| line.as_ref().unwrap().contains("put Ok")).unwrap().unwrap();
        lines.nth(round as usize);
        // Reading meanwhile moves the moment of the kill about.
        found(&folder.open(BUDGET), 0..round as u32);
        child.kill().and(child.wait()).unwrap();
        assert_in_order(&folder);
        assert_eq!(fs::read_dir(folder.root().join("tmp")).unwrap().count(), 0);
    }
}

#[cfg(unix)]
#[test]
fn a_disk_that_fills_in_mid_write_costs_only_that_entry() {
    let folder = Folder::new();
    let mut limited = Command::new("sh");
    limited
        .args(["-c", r#"trap '' XFSZ; ulimit -f 8; exec "$0" "$@""#])
        .arg(env::current_exe().unwrap());
    let said = output(start(limited, &folder, 200));
    assert!(said.contains("put Ok") && said.contains("put Err(FileTooLarge)"), "{said}");
    assert_in_order(&folder);
}

#[cfg(unix)]
#[test]
fn a_read_only_cache_is_still_read() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;
    let folder = Folder::new();
    fill(&folder.open(ROOMY), 0..60);
    let program = folder.0.path().join("worker");
    // Another process copies it, since a program that this one has open for writing cannot be run.
    assert!(
        Command::new("cp")
            .arg(env::current_exe().unwrap())
            .arg(&program)
            .status()
            .unwrap()
            .success()
    );
    let set_mode = |mode| {
        for path in folder.paths().into_iter().chain([folder.0.path().into()]) {
            fs::set_permissions(path, fs::Permissions::from_mode(mode)).unwrap();
        }
    };
    set_mode(0o555);
    let mut command = Command::new(&program);
    // Permissions do not bind root.
    if program.metadata().unwrap().uid() == 0 {
        command.uid(65_534);
    }
    let said = output(start(command, &folder, 100));
    set_mode(0o700);
    assert!(said.contains("put Err(PermissionDenied)") && !said.contains("put Ok"), "{said}");
    assert!(said.contains("found 1") && !said.contains("found 0"), "{said}");
}

#[test]
fn a_reader_never_misses_an_entry_that_is_being_replaced() {
    let folder = Folder::new();
    let cache = folder.open(ROOMY);
    fill(&cache, [0]);
    thread::scope(|scope| {
        let writer = scope
            .spawn(|| (0..300).for_each(|turn| cache.put(&key(0, 0), &entry(turn % 2)).unwrap()));
        let versions = [entry(0), entry(1)];
        while !writer.is_finished() {
            assert!(versions.contains(&cache.get(&key(0, 0)).unwrap()));
        }
    });
}

#[test]
fn a_frozen_process_holds_up_neither_reads_nor_removals_for_ever() {
    let folder = Folder::new();
    let cache = folder.open(ROOMY);
    fill(&cache, 0..3);
    let frozen = File::open(folder.root().join("ledger")).unwrap();
    frozen.lock().unwrap();
    assert!(cache.put(&key(0, 0), b"newer").is_err());
    cache.remove_source(digest(1)).unwrap();
    assert_eq!(found(&cache, 0..3), [2]);
    // Wine lets go of the lock, but reports an error.
    let _ = frozen.unlock();
    fill(&cache, 0..3);
    assert_eq!(found(&cache, 0..3), [0, 1, 2]);
}
