//! Hands a request's result to its future.

use futures_channel::oneshot;
use parking_lot::Mutex;

use crate::error::Error;
use crate::target::{Notice, Notification, Recipient};

/// The recipient behind a future. It passes on the first result, failure or cancellation.
pub(super) struct Reply<T> {
    sender: Mutex<Option<oneshot::Sender<Result<T, Error>>>>,
    pick: fn(&Notice) -> Option<T>,
}

impl<T> Reply<T> {
    /// `pick` finds the value in the notice of success.
    pub(super) fn new(
        pick: fn(&Notice) -> Option<T>,
    ) -> (Self, oneshot::Receiver<Result<T, Error>>) {
        let (sender, receiver) = oneshot::channel();
        (Self { sender: Mutex::new(Some(sender)), pick }, receiver)
    }
}

impl<T: Send> Recipient for Reply<T> {
    fn receive(&self, notification: &Notification) {
        let result = match &notification.notice {
            Notice::Failed { verdict: Some(failure), .. } => Err(failure.error.clone()),
            Notice::Cleared => Err(Error::cancelled().about(&notification.spec.main().source)),
            notice => match (self.pick)(notice) {
                Some(value) => Ok(value),
                None => return,
            },
        };
        let sender = self.sender.lock().take();
        if let Some(sender) = sender {
            let _ = sender.send(result);
        }
    }
}
