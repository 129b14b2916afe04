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
    pub(super) fn take(&self, url: &Url) -> Option<C> {
        let (mut all, origin) = (self.0.lock(), url.origin());
        all.retain(|waiting| waiting.since.elapsed().is_ok_and(|wait| wait < LONGEST_WAIT));
        let index = all.iter().rposition(|waiting| waiting.origin == origin)?;
        all.remove(index).map(|waiting| waiting.client)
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
