//! How managers and targets reach the driver. They hold it weakly, so that they keep no thread alive.

use std::sync::{Arc, Weak};

use super::{Driver, Thread};
use crate::engine::machine::{Bind, ManagerEvent, ManagerId};
use crate::error::Error;
use crate::options::{Priority, Spec};
use crate::target::{
    Control, Letter, Mailbox, Notice, RequestHandle, RequestId, Seat, TargetRef, View,
};

#[derive(Clone)]
pub(crate) struct ManagerLink {
    driver: Weak<Driver>,
    /// Without one there is no manager, and this says why.
    id: Result<ManagerId, Error>,
}

impl ManagerLink {
    pub(in crate::engine) fn new(driver: &Arc<Driver>) -> Self {
        Self {
            driver: Arc::downgrade(driver),
            id: Ok(driver.send(Thread::Caller, |machine| machine.add_manager())),
        }
    }

    pub(crate) fn failed(error: Error) -> Self {
        Self { driver: Weak::new(), id: Err(error) }
    }

    pub(crate) fn is_same(&self, other: &Self) -> bool {
        self.driver.ptr_eq(&other.driver) && self.id.as_ref().ok() == other.id.as_ref().ok()
    }

    pub(crate) fn send(&self, event: ManagerEvent) {
        let Some((driver, id)) = self.upgrade() else { return };
        if event == ManagerEvent::Start {
            driver.memory.set_in_background(false);
        }
        let thread = match event {
            ManagerEvent::Start | ManagerEvent::Started => Thread::Starter,
            _ => Thread::Caller,
        };
        driver.send(thread, |machine| machine.manager_event(id, event));
    }

    pub(crate) fn is_running(&self) -> bool {
        self.upgrade().is_some_and(|(driver, id)| driver.query(|machine| machine.is_running(id)))
    }

    pub(crate) fn lacks_disk_cache(&self) -> bool {
        self.driver.upgrade().is_some_and(|driver| driver.settings.disk_cache.is_none())
    }

    fn upgrade(&self) -> Option<(Arc<Driver>, ManagerId)> {
        Some((self.driver.upgrade()?, *self.id.as_ref().ok()?))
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
        if let Some((driver, manager)) = self.upgrade() {
            let bind = Bind { seat, manager, spec, mailbox, view, equivalent };
            return driver.send(Thread::Caller, |machine| machine.bind(bind));
        }
        // With no engine there is no dispatcher either.
        let notice = self.id.clone().err().map_or(Notice::Cleared, |error| {
            let error = error.about(&spec.main().source);
            Notice::Failed {
                part: 0,
                error: error.clone(),
                is_first: true,
                verdict: Some((0, error)),
            }
        });
        mailbox.deliver(&Letter { request: RequestId::next(), spec: spec.clone(), notice });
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
