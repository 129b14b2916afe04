//! Caching at each hop of a fetch (RFC 9111).
//!
//! The loader keeps one lifetime and one text for a source, and asks the fetcher only once that
//! lifetime is over. So it is told the shortest lifetime of the chain, or zero if the response varies
//! with a header that the cache key may lack. The last hop's own lifetime goes into the text, so that
//! a fetch which arrives there again need not ask.

mod chain;
mod freshness;
mod stored;
mod validator;
mod variant;

pub(super) use chain::ChainCaching;
pub(super) use freshness::{date, of as freshness_of, seconds};
pub(super) use validator::Validator;
