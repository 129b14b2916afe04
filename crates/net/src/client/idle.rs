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

#[derive(Debug)]
pub(super) struct Idle<C>(Mutex<VecDeque<Waiting<C>>>);

#[derive(Debug)]
struct Waiting<C> {
    origin: Origin,
    /// The time of day, which also passes while the device sleeps.
    since: SystemTime,
    client: C,
}

impl<C> Idle<C> {
    pub(super) fn new() -> Self {
        Self(Mutex::default())
    }

    /// The client that served the origin of `url` last.
    #[cfg(feature = "ureq")]
    pub(super) fn take(&self, url: &Url) -> Option<C> {
        let mut all = self.0.lock();
        let index = newest(&mut all, url)?;
        all.remove(index).map(|waiting| waiting.client)
    }

    /// For a client with many connections. Using one does not keep the others alive, so its time
    /// goes on running.
    #[cfg(feature = "reqwest")]
    pub(super) fn share(&self, url: &Url) -> Option<C>
    where
        C: Clone,
    {
        let mut all = self.0.lock();
        newest(&mut all, url).map(|index| all[index].client.clone())
    }

    pub(super) fn put(&self, url: &Url, client: C) {
        let mut all = self.0.lock();
        if all.len() == MOST_KEPT {
            all.pop_front();
        }
        all.push_back(Waiting { origin: url.origin(), since: SystemTime::now(), client });
    }

    /// For when one connection has failed: after a change of network the others are dead too.
    pub(super) fn forget(&self, url: &Url) {
        let origin = url.origin();
        self.0.lock().retain(|waiting| waiting.origin != origin);
    }
}

fn newest<C>(all: &mut VecDeque<Waiting<C>>, url: &Url) -> Option<usize> {
    all.retain(|waiting| waiting.since.elapsed().is_ok_and(|wait| wait < LONGEST_WAIT));
    let origin = url.origin();
    all.iter().rposition(|waiting| waiting.origin == origin)
}

#[cfg(all(test, feature = "reqwest"))]
mod tests {
    use super::*;

    #[test]
    fn a_shared_client_expires_however_often_it_is_used() {
        let (idle, url) = (Idle::new(), Url::parse("http://example.org").unwrap());
        idle.put(&url, ());
        let is_kept = [(); 3].map(|()| {
            idle.0.lock()[0].since -= LONGEST_WAIT / 3;
            idle.share(&url).is_some()
        });
        assert_eq!(is_kept, [true, true, false]);
    }
}
