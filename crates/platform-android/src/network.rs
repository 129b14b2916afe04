//! Turns the default-network callback into reconnects.

use std::sync::atomic::{AtomicBool, Ordering};

use alight_lifecycle::{ConnectivitySignal, NetworkWatcher};

use crate::java::{self, Callbacks};

/// Registers the callback once and leaves it: Android rations registrations, and each is a call to
/// another process. One that is refused is tried again when a host next starts.
#[derive(Default)]
pub(crate) struct DefaultNetwork(AtomicBool);

impl NetworkWatcher for DefaultNetwork {
    fn watch(&self, _: ConnectivitySignal) -> Option<Box<dyn Send>> {
        let is_registered =
            self.0.load(Ordering::Acquire) || java::call(|env| Callbacks::watch_network(env));
        self.0.store(is_registered, Ordering::Release);
        is_registered.then(|| Box::new(()) as _)
    }
}

/// The default network, as Android last described it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Network {
    /// Zero if there is none.
    pub(crate) handle: i64,
    /// `false` behind a sign-in page.
    pub(crate) is_validated: bool,
    /// Whether the app may not use it, as under Data Saver.
    pub(crate) is_blocked: bool,
}

impl Network {
    pub(crate) fn is_usable(self) -> bool {
        self.handle != 0 && !self.is_blocked
    }

    /// Whether loads that failed on `before` stand a better chance now.
    pub(crate) fn improves_on(self, before: Self) -> bool {
        self.is_usable()
            && (self.handle != before.handle
                || before.is_blocked
                || (self.is_validated && !before.is_validated))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const WIFI: Network = Network { handle: 1, is_validated: true, is_blocked: false };

    #[test]
    fn only_a_better_way_out_is_a_reconnect() {
        let (portal, blocked) =
            (Network { is_validated: false, ..WIFI }, Network { is_blocked: true, ..WIFI });
        for worse in [Network::default(), portal, blocked] {
            assert!(WIFI.improves_on(worse));
            assert!(!worse.improves_on(WIFI));
        }
        assert!(Network { handle: 2, ..WIFI }.improves_on(WIFI));
        assert!(!WIFI.improves_on(WIFI));
    }
}
