//! Carries letters to one recipient: in order, one at a time, and under no lock.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use parking_lot::Mutex;

use super::letter::{Letter, Recipient, RequestId};
use crate::runtime::Dispatcher;

/// On which thread letters are delivered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Route {
    /// Only on the dispatcher's.
    Dispatcher,
    /// On the dispatcher's, and on any thread whose own call caused the letter.
    Slot,
    /// On whichever thread has the news.
    Direct,
}

pub(crate) struct Mailbox {
    recipient: Box<dyn Recipient>,
    route: Route,
    queue: Mutex<Queue>,
}

#[derive(Default)]
struct Queue {
    letters: VecDeque<Letter>,
    /// Requests up to this one are over.
    closed: RequestId,
    posted: bool,
    delivering: bool,
}

impl Mailbox {
    pub(crate) fn new(recipient: impl Recipient + 'static, route: Route) -> Arc<Self> {
        Arc::new(Self { recipient: Box::new(recipient), route, queue: Mutex::default() })
    }

    pub(crate) fn is_slot(&self) -> bool {
        self.route == Route::Slot
    }

    /// Queues a letter. This is done under the engine's lock, which fixes the order. What comes back
    /// must be passed to [`send`](Self::send) once that lock is released.
    pub(crate) fn file(&self, letter: Letter) -> Option<Letter> {
        let mut queue = self.queue.lock();
        if letter.notice.is_farewell() {
            queue.closed = queue.closed.max(letter.request);
            if self.route == Route::Slot {
                // A slot must be blank when `clear` returns, even while another thread delivers.
                return Some(letter);
            }
        }
        match queue.letters.back_mut() {
            Some(last) if letter.notice.replaces(&last.notice) => {
                Some(std::mem::replace(last, letter))
            }
            _ => {
                queue.letters.push_back(letter);
                None
            }
        }
    }

    /// Delivers what is queued, now or through the dispatcher. `by_caller` says that this thread is
    /// the application's, inside a call that caused the news.
    pub(crate) fn send(
        self: Arc<Self>,
        unfiled: Option<Letter>,
        by_caller: bool,
        dispatcher: &dyn Dispatcher,
    ) {
        if let Some(letter) = unfiled.filter(|letter| letter.notice.is_farewell()) {
            return self.deliver(&letter);
        }
        let now = match self.route {
            Route::Direct => true,
            Route::Slot => by_caller,
            Route::Dispatcher => by_caller && dispatcher.is_current(),
        };
        if now {
            self.drain();
        } else if !std::mem::replace(&mut self.queue.lock().posted, true) {
            dispatcher.post(Box::new(move || {
                self.queue.lock().posted = false;
                self.drain();
            }));
        }
    }

    /// A callback that causes more letters returns before they are delivered.
    fn drain(&self) {
        if std::mem::replace(&mut self.queue.lock().delivering, true) {
            return;
        }
        while let Some(letter) = self.next() {
            self.deliver(&letter);
        }
    }

    fn next(&self) -> Option<Letter> {
        let mut queue = self.queue.lock();
        let letter = queue.letters.pop_front();
        queue.delivering = letter.is_some();
        letter
    }

    pub(crate) fn deliver(&self, letter: &Letter) {
        let is_wanted =
            || letter.notice.outlives_request() || letter.request > self.queue.lock().closed;
        if !is_wanted() {
            return;
        }
        let handled = survive(|| letter.tell_listeners()) && self.route != Route::Direct;
        // A listener may have cleared the request.
        if !handled && is_wanted() {
            survive(|| self.recipient.receive(letter));
        }
    }
}

/// A panic in one callback must not stop the deliveries to others.
fn survive<T: Default>(callback: impl FnOnce() -> T) -> T {
    catch_unwind(AssertUnwindSafe(callback)).unwrap_or_else(|_| {
        tracing::error!("a target or a listener panicked");
        T::default()
    })
}
