//! The default threads. Each kind ends when its handle is dropped, and sleeps while it has no work.

mod clock;
mod dispatcher;
mod exit;
mod growing_pool;
mod pool;

use alight_core::{Error, ErrorKind};
pub(crate) use clock::SystemClock;
pub(crate) use dispatcher::ThreadDispatcher;
pub(crate) use exit::finish_writes_at_exit;
pub(crate) use growing_pool::GrowingPool;
pub(crate) use pool::Pool;

fn no_thread(cause: std::io::Error) -> Error {
    Error::new(ErrorKind::Other, format!("the system would not start a thread: {cause}"))
        .with_cause(cause)
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::sync::mpsc;

    use alight_core::{Dispatcher, Task, Workers};

    use super::*;

    /// The nineteenth field of the thread's status line, whose second is its name in brackets.
    fn niceness() -> i32 {
        let status = std::fs::read_to_string("/proc/thread-self/stat").unwrap();
        status.rsplit_once(") ").unwrap().1.split(' ').nth(16).unwrap().parse().unwrap()
    }

    fn niceness_in(run: impl FnOnce(Task)) -> i32 {
        let (report, reported) = mpsc::channel();
        run(Box::new(move || report.send(niceness()).unwrap()));
        reported.recv().unwrap()
    }

    #[test]
    fn workers_are_lowered_and_the_dispatcher_is_not() {
        let fixed = Pool::new("test-", 1).unwrap();
        let growing = GrowingPool::new(1).unwrap();
        let dispatcher = ThreadDispatcher::new().unwrap();
        assert_eq!(niceness_in(|task| fixed.run(task)), niceness().max(9));
        assert_eq!(niceness_in(|task| growing.run(task)), niceness().max(9));
        assert_eq!(niceness_in(|task| dispatcher.post(task)), niceness());
    }
}
