//! The working memory that all decodes share.
//!
//! A decode that does not fit waits. If it is for the screen, it first cancels the background
//! decodes that hold memory; the engine queues those again.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use parking_lot::{Condvar, Mutex, MutexGuard};

use crate::cancel::Cancel;
use crate::error::{Error, ErrorKind};

/// The account of all running decodes.
#[derive(Debug, Default)]
pub(crate) struct DecodeMemory {
    account: Mutex<Account>,
    changed: Condvar,
}

#[derive(Debug, Default)]
struct Account {
    used: u64,
    /// The decodes that hold some of it and are not waiting for more.
    busy_holders: usize,
    /// The flags of the background decodes that hold some of it.
    background: Vec<Cancel>,
    /// Decodes for the screen that wait for room. Background decodes wait behind them.
    waiting_for_screen: usize,
}

impl DecodeMemory {
    pub(crate) fn used(&self) -> u64 {
        self.account.lock().used
    }

    /// Lets a waiting decode see that it was cancelled.
    pub(crate) fn wake(&self) {
        let _account = self.account.lock();
        self.changed.notify_all();
    }
}

/// One decode's share, given back when dropped.
#[derive(Debug, Default)]
pub(super) struct Reservation {
    pub(super) memory: Arc<DecodeMemory>,
    pub(super) cancel: Cancel,
    is_background: bool,
    /// Changed only under the account's lock.
    held: AtomicU64,
}

impl Reservation {
    pub(super) fn new(memory: Arc<DecodeMemory>, cancel: Cancel, is_background: bool) -> Self {
        Self { memory, cancel, is_background, held: AtomicU64::new(0) }
    }

    /// A decode waits only while another holder is busy, so they can never all wait for each other.
    /// The limit is passed only when every one of them needs more than is left.
    pub(super) fn reserve(&self, bytes: u64, limit: u64) -> Result<(), Error> {
        let mut account = self.memory.account.lock();
        let held = self.held.load(Ordering::Relaxed);
        let needed = held.saturating_add(bytes);
        if needed > limit {
            let message = format!("decoding needs {needed} bytes, past the limit of {limit}");
            return Err(Error::new(ErrorKind::Limit, message));
        }
        account.busy_holders -= usize::from(held > 0);
        let has_room = self.wait_for_room(&mut account, held, bytes, limit);
        let now_held = if has_room { needed } else { held };
        account.busy_holders += usize::from(now_held > 0);
        account.used += now_held - held;
        if self.is_background && held == 0 && now_held > 0 {
            account.background.push(self.cancel.clone());
        }
        self.held.store(now_held, Ordering::Relaxed);
        if has_room { Ok(()) } else { Err(Error::cancelled()) }
    }

    /// Returns `false` if the decode was cancelled meanwhile.
    fn wait_for_room(
        &self,
        account: &mut MutexGuard<'_, Account>,
        held: u64,
        bytes: u64,
        limit: u64,
    ) -> bool {
        let must_wait = |account: &Account| {
            let is_full = account.used.saturating_add(bytes) > limit;
            match held {
                0 => is_full || (self.is_background && account.waiting_for_screen > 0),
                _ => is_full && account.busy_holders > 0,
            }
        };
        let mut has_waited = false;
        while must_wait(account) && !self.cancel.is_raised() {
            if !self.is_background && account.background.iter().any(|flag| !flag.is_raised()) {
                account.background.iter().for_each(Cancel::raise);
                // One of them may itself be waiting for more.
                self.memory.changed.notify_all();
            }
            account.waiting_for_screen += usize::from(!self.is_background);
            self.memory.changed.wait(account);
            account.waiting_for_screen -= usize::from(!self.is_background);
            has_waited = true;
        }
        if has_waited {
            // Background decodes may have been waiting behind this one.
            self.memory.changed.notify_all();
        }
        !must_wait(account)
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        let held = *self.held.get_mut();
        if held > 0 {
            let mut account = self.memory.account.lock();
            account.used -= held;
            account.busy_holders -= 1;
            account.background.retain(|flag| !flag.is_same(&self.cancel));
            self.memory.changed.notify_all();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::thread::{self, JoinHandle};

    use super::*;

    fn holding(bytes: u64, is_background: bool) -> Reservation {
        let reservation = Reservation::new(Arc::default(), Cancel::default(), is_background);
        reservation.reserve(bytes, 100).unwrap();
        reservation
    }

    /// Starts a decode of 70 bytes for the screen, and returns once it waits or has its memory.
    fn start_another(memory: &Arc<DecodeMemory>, cancel: Cancel) -> JoinHandle<Result<u64, Error>> {
        let second = Reservation::new(memory.clone(), cancel, false);
        let thread = thread::spawn(move || second.reserve(70, 100).map(|()| second.memory.used()));
        while memory.account.lock().waiting_for_screen == 0 && !thread.is_finished() {
            thread::yield_now();
        }
        thread
    }

    #[test]
    fn a_decode_waits_until_there_is_room() {
        let first = holding(70, false);
        let second = start_another(&first.memory, Cancel::default());
        assert!(!first.cancel.is_raised());
        drop(first);
        assert_eq!(second.join().unwrap().unwrap(), 70);
    }

    #[test]
    fn a_decode_for_the_screen_cancels_a_background_one_that_is_in_its_way() {
        let first = holding(70, true);
        let second = start_another(&first.memory, Cancel::default());
        assert!(first.cancel.is_raised());
        drop(first);
        assert_eq!(second.join().unwrap().unwrap(), 70);
    }

    #[test]
    fn a_decode_that_needs_more_waits_too_but_two_such_do_not_wait_for_each_other() {
        let first = holding(40, false);
        let second = Reservation::new(first.memory.clone(), Cancel::default(), false);
        second.reserve(40, 100).unwrap();
        let second = thread::spawn(move || second.reserve(40, 100).map(|()| second.memory.used()));
        while first.memory.account.lock().waiting_for_screen == 0 && !second.is_finished() {
            thread::yield_now();
        }
        first.reserve(40, 100).unwrap();
        drop(first);
        assert_eq!(second.join().unwrap().unwrap(), 80);
    }

    #[test]
    fn a_cancelled_decode_stops_waiting() {
        let first = holding(70, false);
        let cancel = Cancel::default();
        let second = start_another(&first.memory, cancel.clone());
        cancel.raise();
        first.memory.wake();
        assert_eq!(second.join().unwrap().unwrap_err().kind(), ErrorKind::Cancelled);
    }

    #[test]
    fn a_decode_that_can_never_fit_is_refused() {
        assert_eq!(Reservation::default().reserve(101, 100).unwrap_err().kind(), ErrorKind::Limit);
    }
}
