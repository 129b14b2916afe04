//! Clients with open connections, waiting for the next request to their origin.
//!
//! Old ones are dropped when the next request comes, so that waiting needs no timer.

use std::collections::VecDeque;
use std::time::{Duration, SystemTime};

use parking_lot::Mutex;
use url::{Origin, Url};

const MOST_KEPT: usize = 32;

/// Routers forget quiet connections without telling either end.
pub(super) const LONGEST_WAIT: Duration = Duration::from_secs(60);

/// The clients that a transport may use again.
pub(super) struct IdleClients<C>(Mutex<Kept<C>>);

/// Counts the changes of network. A client is kept only for the network that it began on.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct NetworkId(u64);

/// The clients of the current network, the oldest first.
struct Kept<C> {
    network: NetworkId,
    clients: VecDeque<IdleClient<C>>,
}

/// One client, and since when it has served its origin.
struct IdleClient<C> {
    origin: Origin,
    /// The time of day, which also passes while the device sleeps.
    since: SystemTime,
    client: C,
}

impl<C> IdleClients<C> {
    pub(super) fn new() -> Self {
        Self(Mutex::new(Kept { network: NetworkId(0), clients: VecDeque::new() }))
    }

    /// To be read before a client is taken or made, and given back with it.
    pub(super) fn network(&self) -> NetworkId {
        self.0.lock().network
    }

    /// The client that served the origin of `url` last.
    #[cfg(feature = "ureq")]
    pub(super) fn take(&self, url: &Url) -> Option<C> {
        let mut kept = self.0.lock();
        let index = kept.newest(url, |_| true)?;
        kept.clients.remove(index).map(|idle| idle.client)
    }

    /// For a client with many connections. Using one does not keep the others alive, so its time
    /// goes on running.
    #[cfg(feature = "reqwest")]
    pub(super) fn share(&self, url: &Url, fits: impl Fn(&C) -> bool) -> Option<C>
    where
        C: Clone,
    {
        let mut kept = self.0.lock();
        kept.newest(url, fits).map(|index| kept.clients[index].client.clone())
    }

    /// A client that was busy while the network changed comes too late, and is dropped.
    pub(super) fn put(&self, url: &Url, network: NetworkId, client: C) {
        let mut kept = self.0.lock();
        if network == kept.network {
            if kept.clients.len() == MOST_KEPT {
                kept.clients.pop_front();
            }
            let idle = IdleClient { origin: url.origin(), since: SystemTime::now(), client };
            kept.clients.push_back(idle);
        }
    }

    /// For when one connection has failed: after a change of network that nobody reported, the
    /// others are dead too.
    pub(super) fn forget(&self, url: &Url) {
        let origin = url.origin();
        self.0.lock().clients.retain(|idle| idle.origin != origin);
    }

    pub(super) fn on_network_change(&self) {
        let mut kept = self.0.lock();
        kept.network.0 += 1;
        kept.clients.clear();
    }
}

impl<C> Kept<C> {
    fn newest(&mut self, url: &Url, fits: impl Fn(&C) -> bool) -> Option<usize> {
        self.clients.retain(|idle| idle.since.elapsed().is_ok_and(|wait| wait < LONGEST_WAIT));
        let origin = url.origin();
        self.clients.iter().rposition(|idle| idle.origin == origin && fits(&idle.client))
    }
}

#[cfg(all(test, feature = "reqwest"))]
mod tests {
    use super::*;

    #[test]
    fn a_shared_client_expires_however_often_it_is_used() {
        let idle = IdleClients::new();
        let url = Url::parse("http://example.org").unwrap();
        idle.put(&url, idle.network(), ());
        let is_kept = [(); 3].map(|()| {
            idle.0.lock().clients[0].since -= LONGEST_WAIT / 3;
            idle.share(&url, |_| true).is_some()
        });
        assert_eq!(is_kept, [true, true, false]);
    }
}
