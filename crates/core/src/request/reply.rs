//! Hands a request's result to its future.

use futures_channel::oneshot;
use parking_lot::Mutex;

use crate::error::Error;
use crate::target::{Letter, Notice, Recipient};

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
    fn receive(&self, letter: &Letter) {
        let result = match &letter.notice {
            Notice::Failed { verdict: Some((_, error)), .. } => Err(error.clone()),
            Notice::Cleared => Err(Error::cancelled().about(&letter.spec.main().source)),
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
