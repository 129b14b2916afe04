//! The loader's side of a [`Body`](super::Body).

use std::ops::ControlFlow;

use super::BodyInfo;
use crate::bytes::Bytes;
use crate::cache::CacheKey;
use crate::decode::{Excerpt, Needed};
use crate::error::Error;
use crate::record::Remainder;

/// The start of a body, and the way to its rest.
#[derive(Clone, Debug)]
pub(crate) struct Partial {
    pub(crate) bytes: Bytes,
    pub(crate) remainder: Remainder,
}

/// Why the loader ended a fetch before the fetcher did.
#[derive(Debug)]
pub(crate) enum EarlyStop {
    /// The bytes so far are all that anyone needs.
    Enough,
    /// The memory for bodies is taken. The fetch begins again once this many bytes are free.
    NoRoom(usize),
    /// Other bytes of the file are needed than those that come next.
    FetchAgain,
    /// The bytes so far show that the rest is of no use.
    Refused(Error),
}

/// The loader's view of a body that is filling.
pub(crate) trait BodyObserver: Send + Sync {
    /// Asks for the body to take `bytes` in all of the memory for bodies.
    fn reserve(&mut self, bytes: usize) -> bool;
    fn on_bytes(&mut self, bytes: &[u8], added: usize, info: &BodyInfo) -> ControlFlow<EarlyStop>;
    /// What the waiting loads need beyond `excerpt`.
    fn needs(&mut self, excerpt: &Excerpt) -> Needed;
    fn on_excerpt_bytes(&mut self, excerpt: &Excerpt, added: usize);
    /// The result keys of the loads for which `needs` last answered.
    fn served_results(&self) -> Vec<CacheKey>;
    fn opens_file(&self, head: &[u8]) -> bool;
    fn on_multiplexed(&self);
    /// Whether `on_multiplexed` has been called.
    fn is_multiplexed(&self) -> bool;
}
