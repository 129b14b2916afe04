//! How managers and targets reach the driver. They hold it weakly, so that they keep no thread alive.

use std::sync::{Arc, Weak};

use super::{Driver, Thread};
use crate::engine::ids::ManagerId;
use crate::engine::managers::ManagerEvent;
use crate::engine::requests::NewRequest;
use crate::error::Error;
use crate::options::{Priority, RequestSpec};
use crate::target::{
    EngineControl, Failure, Mailbox, Notice, Notification, RequestHandle, RequestId, TargetId,
    TargetRef, TargetState,
};

/// A manager's way to the engine.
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
        match event {
            ManagerEvent::Start => driver.memory.set_in_background(false),
            ManagerEvent::Reconnect => driver.drop_connections(),
            _ => {}
        }
        let thread = match event {
            ManagerEvent::Start | ManagerEvent::Started => Thread::StartingHost,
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
    pub(crate) fn bind(&self, target: &TargetRef<'_>, spec: RequestSpec) {
        let spec = Arc::new(spec);
        let (handle, previous) = target.binding.rebind(self.driver.clone(), &spec);
        let equivalent = previous.filter(|previous| previous.is_equivalent(&spec));
        let target_state = target.binding.target_state();
        self.submit(handle.target_id, &spec, &target.mailbox, target_state, equivalent.as_ref());
        // A change made on another thread just now may have found no request yet.
        let latest = target.binding.target_state();
        if latest != target_state {
            handle.set_target_state(latest);
        }
    }

    /// Starts a request that ends with its first result.
    pub(crate) fn start(&self, mailbox: &Arc<Mailbox>, spec: RequestSpec) -> RequestHandle {
        let target_id = TargetId::new();
        self.submit(target_id, &Arc::new(spec), mailbox, TargetState::default(), None);
        RequestHandle { engine: self.driver.clone(), target_id }
    }

    fn submit(
        &self,
        target_id: TargetId,
        spec: &Arc<RequestSpec>,
        mailbox: &Arc<Mailbox>,
        target_state: TargetState,
        equivalent: Option<&Arc<RequestSpec>>,
    ) {
        if let Some((driver, manager)) = self.upgrade() {
            let request =
                NewRequest { target: target_id, manager, spec, mailbox, target_state, equivalent };
            return driver.send(Thread::Caller, |machine| machine.bind(&request));
        }
        // With no engine there is no dispatcher either.
        let notice = self.id.clone().err().map_or(Notice::Cleared, |error| {
            let error = error.about(&spec.main().source);
            Notice::Failed {
                part: 0,
                error: error.clone(),
                is_first: true,
                verdict: Some(Failure { part: 0, error }),
            }
        });
        mailbox.deliver(&Notification { request: RequestId::next(), spec: spec.clone(), notice });
    }
}

impl EngineControl for Driver {
    fn clear(self: Arc<Self>, target_id: TargetId) {
        self.send(Thread::Caller, |machine| machine.clear(target_id));
    }

    fn set_target_state(self: Arc<Self>, target_id: TargetId, target_state: TargetState) {
        self.send(Thread::Caller, |machine| machine.set_target_state(target_id, target_state));
    }

    fn set_priority(self: Arc<Self>, target_id: TargetId, priority: Priority) {
        self.send(Thread::Caller, |machine| machine.set_priority(target_id, priority));
    }
}
