//! Carries notifications to one recipient: in order, one at a time, and under no lock.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use parking_lot::Mutex;

use super::notification::{Notification, Recipient, RequestId};
use crate::runtime::Dispatcher;

/// On which thread notifications are delivered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Delivery {
    /// Only on the dispatcher's.
    Dispatcher,
    /// On the dispatcher's, and on any thread whose own call caused the notification.
    Slot,
    /// On whichever thread has the news.
    Direct,
}

/// The notifications that wait for one recipient. When a request ends, its pending ones are dropped.
pub(crate) struct Mailbox {
    recipient: Box<dyn Recipient>,
    delivery: Delivery,
    queue: Mutex<Queue>,
}

#[derive(Default)]
struct Queue {
    notifications: VecDeque<Notification>,
    /// Requests up to this one are over.
    closed: RequestId,
    /// A task that will deliver them is with the dispatcher.
    posted: bool,
    /// Some thread is delivering, and will also take those that come meanwhile.
    delivering: bool,
}

impl Mailbox {
    pub(crate) fn new(recipient: impl Recipient + 'static, delivery: Delivery) -> Arc<Self> {
        Arc::new(Self { recipient: Box::new(recipient), delivery, queue: Mutex::default() })
    }

    pub(crate) fn is_slot(&self) -> bool {
        self.delivery == Delivery::Slot
    }

    /// Queues a notification. This is done under the engine's lock, which fixes the order. What comes back
    /// must be passed to [`send`](Self::send) once that lock is released.
    pub(crate) fn enqueue(&self, notification: Notification) -> Option<Notification> {
        let mut queue = self.queue.lock();
        if notification.notice.ends_request() {
            queue.closed = queue.closed.max(notification.request);
            if self.delivery == Delivery::Slot {
                // A slot must be blank when `clear` returns, even while another thread delivers.
                return Some(notification);
            }
        }
        match queue.notifications.back_mut() {
            Some(last) if notification.notice.replaces(&last.notice) => {
                Some(std::mem::replace(last, notification))
            }
            _ => {
                queue.notifications.push_back(notification);
                None
            }
        }
    }

    /// Delivers what is queued, now or through the dispatcher. `by_caller` says that this thread is
    /// the application's, inside a call that caused the news.
    pub(crate) fn send(
        self: Arc<Self>,
        unqueued: Option<Notification>,
        by_caller: bool,
        dispatcher: &dyn Dispatcher,
    ) {
        if let Some(notification) =
            unqueued.filter(|notification| notification.notice.ends_request())
        {
            return self.deliver(&notification);
        }
        let now = match self.delivery {
            Delivery::Direct => true,
            Delivery::Slot => by_caller,
            Delivery::Dispatcher => by_caller && dispatcher.is_current(),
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

    /// A callback that causes more notifications returns before they are delivered.
    fn drain(&self) {
        if std::mem::replace(&mut self.queue.lock().delivering, true) {
            return;
        }
        while let Some(notification) = self.next() {
            self.deliver(&notification);
        }
    }

    fn next(&self) -> Option<Notification> {
        let mut queue = self.queue.lock();
        let notification = queue.notifications.pop_front();
        queue.delivering = notification.is_some();
        notification
    }

    pub(crate) fn deliver(&self, notification: &Notification) {
        let is_wanted = || {
            notification.notice.outlives_request()
                || notification.request > self.queue.lock().closed
        };
        if !is_wanted() {
            return;
        }
        let handled =
            survive(|| notification.tell_listeners()) && self.delivery != Delivery::Direct;
        // A listener may have cleared the request.
        if !handled && is_wanted() {
            survive(|| self.recipient.receive(notification));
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
