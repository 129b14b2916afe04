//! The hosts of activities and fragments, by number.

use std::collections::HashMap;

use alight_lifecycle::Host;
use parking_lot::Mutex;

/// The number of the host that never stops.
pub(crate) const APPLICATION: i64 = 0;

/// Holds each host from the first `with` of its owner until that is destroyed.
pub(crate) struct Hosts(Mutex<HashMap<i64, Host>>);

impl Hosts {
    pub(crate) fn new() -> Self {
        Self(Mutex::new(HashMap::from([(APPLICATION, Host::new())])))
    }

    /// Adds a host that is stopped.
    pub(crate) fn open(&self, id: i64, parent: i64) {
        let host = self.get(parent).child();
        host.stop();
        self.0.lock().insert(id, host);
    }

    /// A number that is not known stands for a destroyed host, whose loads end as cancelled.
    pub(crate) fn get(&self, id: i64) -> Host {
        let known = self.0.lock().get(&id).cloned();
        known.unwrap_or_else(|| {
            let host = Host::new();
            host.destroy();
            host
        })
    }

    pub(crate) fn destroy(&self, id: i64) {
        let host = self.0.lock().remove(&id);
        host.iter().for_each(Host::destroy);
    }
}
