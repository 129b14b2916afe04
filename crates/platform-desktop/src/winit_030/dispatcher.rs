//! Deliveries as user events.

use std::fmt;
use std::thread::{self, ThreadId};

use alight_core::{Dispatcher, Task};
use winit::event_loop::EventLoop;

/// Calls targets on an event loop's thread, and wakes the loop for it.
///
/// Give it to the loader's builder, and [`run`](Delivery::run) each delivery in `user_event`.
pub struct EventLoopDispatcher {
    send: Box<dyn Fn(Delivery) + Send + Sync>,
    thread: ThreadId,
}

impl EventLoopDispatcher {
    /// A dispatcher for a loop whose user event is a [`Delivery`], or can be made from one.
    /// Deliveries after the loop's end are dropped.
    pub fn new<T: From<Delivery> + Send>(event_loop: &EventLoop<T>) -> Self {
        let proxy = event_loop.create_proxy();
        let send = Box::new(move |delivery: Delivery| _ = proxy.send_event(delivery.into()));
        // An event loop cannot leave its thread, so this is the one.
        Self { send, thread: thread::current().id() }
    }
}

impl Dispatcher for EventLoopDispatcher {
    fn post(&self, task: Task) {
        (self.send)(Delivery(task));
    }

    fn is_current(&self) -> bool {
        thread::current().id() == self.thread
    }
}

impl fmt::Debug for EventLoopDispatcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("EventLoopDispatcher").field("thread", &self.thread).finish_non_exhaustive()
    }
}

/// News for targets, sent by an [`EventLoopDispatcher`].
#[must_use = "targets hear nothing until it is run"]
pub struct Delivery(Task);

impl Delivery {
    /// Calls the targets.
    pub fn run(self) {
        self.0();
    }
}

impl fmt::Debug for Delivery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Delivery").finish_non_exhaustive()
    }
}
