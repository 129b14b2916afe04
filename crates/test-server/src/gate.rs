//! The [`Gate`] type.

use std::sync::Arc;

use crate::waiting::{PATIENCE, Watched};

/// An event that happens once. Clones are the same gate.
#[derive(Clone, Debug, Default)]
pub struct Gate(pub(crate) Arc<Watched<bool>>);

impl Gate {
    /// A closed gate.
    pub fn new() -> Self {
        Self::default()
    }

    /// Lets everyone through, now and later.
    pub fn open(&self) {
        self.0.with(|is_open| *is_open = true);
    }

    /// Blocks until the gate is open. A route uses [`Exchange::hold`](crate::Exchange::hold).
    #[track_caller]
    pub fn wait(&self) {
        assert!(self.0.wait(PATIENCE, |&is_open| is_open), "the gate stayed closed");
    }
}
