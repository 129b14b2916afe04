//! What one decode may use, from its first byte to its last transformation.

use std::sync::Arc;

use super::allowance::Allowance;
use crate::buffer::{Buffer, BufferPool};
use crate::cancel::Cancel;
use crate::error::Error;
use crate::limits::Limits;

#[derive(Default)]
pub(super) struct Resources {
    pub(super) limits: Limits,
    pub(super) pool: Option<Arc<dyn BufferPool>>,
    pub(super) allowance: Allowance,
    pub(super) cancel: Cancel,
}

impl Resources {
    pub(super) fn renewed(&self) -> Self {
        Self {
            limits: self.limits,
            pool: self.pool.clone(),
            allowance: Allowance::new(self.allowance.memory.clone()),
            cancel: Cancel::default(),
        }
    }

    pub(super) fn reserve(&self, bytes: u64) -> Result<(), Error> {
        self.allowance.reserve(bytes, self.limits.decode_bytes)?;
        self.check_cancelled()
    }

    pub(super) fn buffer(&self, length: usize) -> Buffer {
        Buffer::zeroed(self.pool.as_ref(), length)
    }

    pub(super) fn check_cancelled(&self) -> Result<(), Error> {
        match self.cancel.is_raised() {
            true => Err(Error::cancelled()),
            false => Ok(()),
        }
    }
}
