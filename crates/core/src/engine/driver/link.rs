//! How managers and targets reach the driver. They hold it weakly, so that they keep no thread alive.

use std::sync::{Arc, Weak};

use super::{Driver, Thread};
use crate::engine::machine::{Bind, ManagerEvent, ManagerId};
use crate::options::{Priority, Spec};
use crate::target::{
    Control, Letter, Mailbox, Notice, RequestHandle, RequestId, Seat, TargetRef, View,
};

#[derive(Clone)]
pub(crate) struct ManagerLink {
    driver: Weak<Driver>,
    id: ManagerId,
}

impl ManagerLink {
    pub(in crate::engine) fn new(driver: &Arc<Driver>) -> Self {
        Self {
            driver: Arc::downgrade(driver),
            id: driver.send(Thread::Caller, |machine| machine.add_manager()),
        }
    }

    pub(crate) fn send(&self, event: ManagerEvent) {
        let Some(driver) = self.driver.upgrade() else { return };
        if event == ManagerEvent::Start {
            driver.memory.set_in_background(false);
        }
        let thread = if event == ManagerEvent::Reconnect { Thread::Worker } else { Thread::Caller };
        driver.send(thread, |machine| machine.manager_event(self.id, event));
    }

    pub(crate) fn is_running(&self) -> bool {
        self.driver
            .upgrade()
            .is_some_and(|driver| driver.query(|machine| machine.is_running(self.id)))
    }

    /// Makes `spec` the target's one request.
    pub(crate) fn bind(&self, target: &TargetRef<'_>, spec: Spec) {
        let spec = Arc::new(spec);
        let (handle, previous) = target.binding.rebind(self.driver.clone(), &spec);
        let equivalent = previous.filter(|previous| previous.is_equivalent(&spec));
        let view = target.binding.view();
        self.submit(handle.seat, &spec, &target.mailbox, view, equivalent.as_ref());
        // A change made on another thread just now may have found the seat still empty.
        let latest = target.binding.view();
        if latest != view {
            handle.set_view(latest);
        }
    }

    /// Starts a request that ends with its first result.
    pub(crate) fn start(&self, mailbox: &Arc<Mailbox>, spec: Spec) -> RequestHandle {
        let seat = Seat::new();
        self.submit(seat, &Arc::new(spec), mailbox, View::default(), None);
        RequestHandle { engine: self.driver.clone(), seat }
    }

    fn submit(
        &self,
        seat: Seat,
        spec: &Arc<Spec>,
        mailbox: &Arc<Mailbox>,
        view: View,
        equivalent: Option<&Arc<Spec>>,
    ) {
        let bind = Bind { seat, manager: self.id, spec, mailbox, view, equivalent };
        match self.driver.upgrade() {
            Some(driver) => driver.send(Thread::Caller, |machine| machine.bind(bind)),
            None => mailbox.deliver(&Letter {
                request: RequestId::next(),
                spec: spec.clone(),
                notice: Notice::Cleared,
            }),
        }
    }
}

impl Control for Driver {
    fn clear(self: Arc<Self>, seat: Seat) {
        self.send(Thread::Caller, |machine| machine.clear(seat));
    }

    fn set_view(self: Arc<Self>, seat: Seat, view: View) {
        self.send(Thread::Caller, |machine| machine.set_view(seat, view));
    }

    fn set_priority(self: Arc<Self>, seat: Seat, priority: Priority) {
        self.send(Thread::Caller, |machine| machine.change_priority(seat, Some(priority)));
    }
}
