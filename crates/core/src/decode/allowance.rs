//! The working memory that all decodes share.

use std::sync::Arc;

use parking_lot::{Condvar, Mutex};

use crate::error::{Error, ErrorKind};

#[derive(Debug, Default)]
pub(crate) struct DecodeMemory {
    used: Mutex<u64>,
    freed: Condvar,
}

/// One decode's share, given back when dropped.
#[derive(Debug, Default)]
pub(super) struct Allowance {
    pub(super) memory: Arc<DecodeMemory>,
    held: Mutex<u64>,
}

impl Allowance {
    pub(super) fn new(memory: Arc<DecodeMemory>) -> Self {
        Self { memory, held: Mutex::new(0) }
    }

    /// Only a decode that holds nothing waits, so two can never wait for each other.
    pub(super) fn reserve(&self, bytes: u64, limit: u64) -> Result<(), Error> {
        let mut held = self.held.lock();
        let needed = held.saturating_add(bytes);
        if needed > limit {
            let message = format!("decoding needs {needed} bytes, past the limit of {limit}");
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let mut used = self.memory.used.lock();
        while *held == 0 && used.saturating_add(bytes) > limit {
            self.memory.freed.wait(&mut used);
        }
        *used += bytes;
        *held = needed;
        Ok(())
    }
}

impl Drop for Allowance {
    fn drop(&mut self) {
        *self.memory.used.lock() -= *self.held.get_mut();
        self.memory.freed.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decode_waits_until_there_is_room() {
        let first = Allowance::default();
        first.reserve(70, 100).unwrap();
        let second = Allowance::new(first.memory.clone());
        let waiter = std::thread::spawn(move || {
            second.reserve(70, 100).unwrap();
            *second.memory.used.lock()
        });
        drop(first);
        assert_eq!(waiter.join().unwrap(), 70);
    }

    #[test]
    fn a_decode_that_can_never_fit_is_refused() {
        assert_eq!(Allowance::default().reserve(101, 100).unwrap_err().kind(), ErrorKind::Limit);
    }
}
