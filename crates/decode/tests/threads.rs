//! The decoding pool's threads.

use std::cell::RefCell;
use std::sync::{Arc, Barrier, mpsc};

use alight_core::{ErrorKind, Workers};
use alight_decode::DecodePool;

#[test]
fn tasks_run_side_by_side_on_named_threads() {
    let (pool, both) = (DecodePool::new(2).unwrap(), Arc::new(Barrier::new(2)));
    let (report, names) = mpsc::channel();
    for (both, report) in [(both.clone(), report.clone()), (both, report)] {
        pool.run(Box::new(move || {
            both.wait();
            report.send(std::thread::current().name().unwrap().to_owned()).unwrap();
        }));
    }
    let mut names = Vec::from_iter(names);
    names.sort();
    assert_eq!(names, ["alight-decode-0", "alight-decode-1"]);
}

#[test]
fn a_panic_ends_only_its_task() {
    let (pool, (report, done)) = (DecodePool::new(1).unwrap(), mpsc::channel());
    pool.run(Box::new(|| panic!("a task went wrong")));
    pool.run(Box::new(move || report.send(1).unwrap()));
    assert_eq!(done.recv(), Ok(1));
}

#[test]
fn a_pool_dropped_by_its_own_thread_ends_that_thread() {
    thread_local!(static UNTIL_EXIT: RefCell<Option<mpsc::Sender<()>>> = const { RefCell::new(None) });
    let pool = DecodePool::new(1).unwrap();
    let ((hand_over, handed), (alive, exited)) = (mpsc::channel::<DecodePool>(), mpsc::channel());
    pool.run(Box::new(move || {
        drop(handed.recv().unwrap());
        alive.send(()).unwrap();
        UNTIL_EXIT.set(Some(alive));
    }));
    hand_over.send(pool).unwrap();
    assert_eq!(exited.iter().count(), 1);
}

#[test]
fn a_pool_without_threads_is_refused() {
    assert_eq!(DecodePool::new(0).unwrap_err().kind(), ErrorKind::InvalidInput);
}

#[cfg(target_os = "linux")]
#[test]
fn threads_run_in_the_background_and_never_above_their_creator() {
    use rustix::process::{getpriority_process, setpriority_process};

    let niceness = || getpriority_process(None).unwrap();
    // The first is that of a phone's main thread, which only a privileged user may take.
    for wanted in [-10, 15] {
        let create = move || {
            let _ = setpriority_process(None, wanted);
            let before = niceness();
            let pool = DecodePool::new(1).unwrap();
            let (report, reported) = mpsc::channel();
            pool.run(Box::new(move || report.send(niceness()).unwrap()));
            assert_eq!(reported.recv(), Ok(before.max(9)));
            assert_eq!(niceness(), before);
        };
        std::thread::spawn(create).join().unwrap();
    }
}
