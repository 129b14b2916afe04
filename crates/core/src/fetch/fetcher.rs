//! The [`Fetcher`] trait.

use async_trait::async_trait;

use super::{Body, FetchRequest};
use crate::error::Error;
use crate::freshness::Freshness;
use crate::source::Source;

/// Gets the bytes of a source.
///
/// The loader runs one fetch for every size of a source, in priority order and within its limits.
/// It cancels a fetch by dropping the future.
///
/// ```
/// # use alight_core::{async_trait, Body, Error, FetchRequest, Fetched, Fetcher, Source};
/// struct Vault(Vec<u8>);
///
/// #[async_trait]
/// impl Fetcher for Vault {
///     fn handles(&self, source: &Source) -> bool {
///         source.has_scheme("vault")
///     }
///
///     async fn fetch(&self, _: &FetchRequest, body: &mut Body) -> Result<Fetched, Error> {
///         body.append(&self.0)?;
///         Ok(Fetched::Complete)
///     }
/// }
/// ```
#[async_trait]
pub trait Fetcher: Send + Sync {
    /// Whether this fetcher serves `source`. It runs on the caller's thread, so it does no I/O.
    fn handles(&self, source: &Source) -> bool;

    /// Whether `source` is on this device, so that keeping a copy of its bytes gains nothing.
    /// Default: `false`.
    fn is_local(&self, source: &Source) -> bool {
        let _ = source;
        false
    }

    /// Writes the bytes into `body`. It must not block: see [`FetchRequest::unblock`].
    async fn fetch(&self, request: &FetchRequest, body: &mut Body) -> Result<Fetched, Error>;

    /// The device is on another network, so idle connections are dead and must not be used again.
    /// It is called before failed loads are retried, on any thread, perhaps more than once for one
    /// change. It must not block. Default: nothing.
    fn on_network_change(&self) {}
}

/// How a fetch ended well.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fetched {
    /// The [`Body`] holds all the bytes.
    Complete,
    /// The source still matches [`FetchRequest::validator`], so no bytes were written.
    Unchanged(Freshness),
}
