//! What one decode may use, from its first byte to its last transformation.

use std::sync::Arc;

use super::reservation::Reservation;
use crate::buffer::{Buffer, BufferPool};
use crate::cancel::Cancel;
use crate::error::Error;
use crate::limits::Limits;

/// Shared by a decoder's request and the context of its transformations.
#[derive(Default)]
pub(super) struct Resources {
    pub(super) limits: Limits,
    pub(super) pool: Option<Arc<dyn BufferPool>>,
    pub(super) reservation: Reservation,
    /// An animation keeps its canvas while it plays, so its buffers must be no larger than needed.
    is_for_animation: bool,
}

impl Resources {
    /// For a later frame: not cancelled, and with no memory reserved.
    pub(super) fn renewed(&self) -> Self {
        Self {
            limits: self.limits,
            pool: self.pool.clone(),
            reservation: Reservation::new(
                self.reservation.memory.clone(),
                Cancel::default(),
                false,
            ),
            is_for_animation: true,
        }
    }

    pub(super) fn reserve(&self, bytes: u64) -> Result<(), Error> {
        self.reservation.reserve(bytes, self.limits.decode_bytes)?;
        self.check_cancelled()
    }

    pub(super) fn buffer(&self, length: usize) -> Buffer {
        if !self.is_for_animation {
            return Buffer::zeroed(self.pool.as_ref(), length);
        }
        let mut buffer = Buffer::with_capacity(self.pool.as_ref(), length);
        buffer.resize(length, 0);
        buffer
    }

    pub(super) fn check_cancelled(&self) -> Result<(), Error> {
        match self.reservation.cancel.is_raised() {
            true => Err(Error::cancelled()),
            false => Ok(()),
        }
    }
}
