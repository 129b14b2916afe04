//! The read timeout, which reqwest would also apply to a frozen process and to a stream that only
//! waits its turn.

use std::collections::HashMap;
use std::pin::pin;
use std::sync::Arc;
use std::time::{Duration, Instant};

use alight_core::Error;
use parking_lot::Mutex;

use crate::errors::silence;
use crate::patience::Patience;

/// The exchanges of one client, which over HTTP/2 share a connection.
#[derive(Default)]
pub(super) struct Traffic {
    /// How many have begun. Each is known by the count before it.
    begun: u64,
    silent: HashMap<u64, SilentExchange>,
}

/// An exchange that has received nothing for a tick.
struct SilentExchange {
    /// Exchanges below this number began before it fell silent, so they may be ahead of it. Later
    /// ones do not count, or steady traffic would keep a stalled stream alive for ever.
    horizon: u64,
    has_heard_others: bool,
}

/// Times the waits of one exchange.
pub(super) struct SilenceTimer {
    traffic: Arc<Mutex<Traffic>>,
    number: u64,
    timeout: Duration,
}

impl SilenceTimer {
    pub(super) fn new(traffic: Arc<Mutex<Traffic>>, timeout: Duration) -> Self {
        let number = {
            let mut traffic = traffic.lock();
            traffic.begun += 1;
            traffic.begun - 1
        };
        Self { traffic, number, timeout }
    }

    /// Waits for `work` until neither this exchange nor any ahead of it has received a byte for the
    /// timeout.
    pub(super) async fn watch<T>(&self, work: impl Future<Output = T>) -> Result<T, Error> {
        let mut work = pin!(work);
        let mut patience = Patience::new(self.timeout);
        loop {
            let start = Instant::now();
            if let Ok(outcome) = tokio::time::timeout(patience.tick(), &mut work).await {
                self.traffic.lock().silent.remove(&self.number);
                return Ok(outcome);
            }
            if self.has_heard_others() {
                patience = Patience::new(self.timeout);
            } else if patience.runs_out_after(start.elapsed()) {
                return Err(silence(self.timeout));
            }
        }
    }

    /// This exchange received bytes on a connection that it shares.
    pub(super) fn note_multiplexed_bytes(&self) {
        for other in self.traffic.lock().silent.values_mut() {
            other.has_heard_others |= self.number < other.horizon;
        }
    }

    fn has_heard_others(&self) -> bool {
        let mut traffic = self.traffic.lock();
        let silent = SilentExchange { horizon: traffic.begun, has_heard_others: false };
        std::mem::take(&mut traffic.silent.entry(self.number).or_insert(silent).has_heard_others)
    }
}

impl Drop for SilenceTimer {
    fn drop(&mut self) {
        self.traffic.lock().silent.remove(&self.number);
    }
}
