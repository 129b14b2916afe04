//! Telling running exchanges that the device is on another network.

use futures_channel::oneshot;
use futures_util::FutureExt;
use futures_util::future::Shared;
use parking_lot::Mutex;

/// A future that ends at the first change of network after it was made.
pub(super) type NextChange = Shared<oneshot::Receiver<()>>;

/// Hands out the [`NextChange`], and ends it by dropping its sender.
pub(super) struct NetworkChanges(Mutex<(oneshot::Sender<()>, NextChange)>);

impl NetworkChanges {
    pub(super) fn new() -> Self {
        Self(Mutex::new(channel()))
    }

    pub(super) fn next(&self) -> NextChange {
        self.0.lock().1.clone()
    }

    pub(super) fn announce(&self) {
        let past = std::mem::replace(&mut *self.0.lock(), channel());
        // Outside the lock, since waking a task runs the executor's code.
        drop(past);
    }
}

fn channel() -> (oneshot::Sender<()>, NextChange) {
    let (sender, receiver) = oneshot::channel();
    (sender, receiver.shared())
}
