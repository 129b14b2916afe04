//! The [`Alarm`] type.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use alight_core::Error;
use futures_channel::oneshot;

use crate::errors::no_thread;
use crate::patience::Patience;

/// One wait, and whom to tell when it is over.
type Order = (Patience, oneshot::Sender<()>);

/// A timer for code that knows no executor. Its thread starts when it is first set, and ends when
/// it is dropped.
#[derive(Default)]
pub(super) struct Alarm(Option<mpsc::Sender<Order>>);

impl Alarm {
    /// A future that ends after `timeout`. It replaces the one before, which must be dropped.
    pub(super) fn set(&mut self, timeout: Duration) -> Result<oneshot::Receiver<()>, Error> {
        let orders = match &mut self.0 {
            Some(orders) => orders,
            none => {
                let (orders, queue) = mpsc::channel();
                let thread = thread::Builder::new().name("alight-watchdog".into());
                thread.spawn(move || keep_time(&queue)).map_err(no_thread)?;
                none.insert(orders)
            }
        };
        let (bell, ring) = oneshot::channel();
        let _ = orders.send((Patience::new(timeout), bell));
        Ok(ring)
    }
}

fn keep_time(orders: &mpsc::Receiver<Order>) {
    let mut order = orders.recv().ok();
    while let Some((mut patience, bell)) = order {
        let start = Instant::now();
        order = match orders.recv_timeout(patience.tick()) {
            Ok(next) => Some(next),
            Err(RecvTimeoutError::Disconnected) => None,
            Err(_) if bell.is_canceled() || patience.runs_out_after(start.elapsed()) => {
                let _ = bell.send(());
                orders.recv().ok()
            }
            Err(_) => Some((patience, bell)),
        };
    }
}
