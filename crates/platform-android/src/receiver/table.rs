//! Owns the receivers, by number.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::Mutex;

use super::target::Receiver;
use crate::java::{self, Callbacks};

/// Keeps receivers alive, since the engine holds its targets weakly.
#[derive(Default)]
pub(crate) struct Receivers {
    all: Mutex<HashMap<i64, Arc<Receiver>>>,
    is_sweep_due: AtomicBool,
}

impl Receivers {
    pub(crate) fn get(&self, id: i64) -> Option<Arc<Receiver>> {
        self.all.lock().get(&id).cloned()
    }

    pub(crate) fn get_or_add(&self, id: i64) -> Arc<Receiver> {
        let new = || Arc::new(Receiver::new(id));
        self.all.lock().entry(id).or_insert_with(new).clone()
    }

    /// Returns `false` if one is on its way already.
    pub(crate) fn ask_for_sweep(&self) -> bool {
        !self.is_sweep_due.swap(true, Ordering::AcqRel)
    }

    /// Drops both halves of every receiver whose request was cleared or whose host is gone.
    pub(crate) fn sweep(&self) {
        self.is_sweep_due.store(false, Ordering::Release);
        let over: Vec<_> = self.all.lock().extract_if(|_, receiver| receiver.is_over()).collect();
        for (id, _) in over {
            java::call(|env| Callbacks::release(env, id));
        }
    }
}
