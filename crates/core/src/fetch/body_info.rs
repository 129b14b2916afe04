//! What fetchers and callers are told about a body.

use crate::freshness::Freshness;

/// What is known about a body before its bytes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct BodyInfo {
    /// The length of the whole body, if known.
    pub length: Option<u64>,
    /// How long it may be reused.
    pub freshness: Freshness,
    /// Set this if the rest of exactly this version can be asked for later. The loader then keeps
    /// an interrupted body and hands the text back in a [`ResumePoint`]. It may be written to disk.
    pub resume_token: Option<String>,
}

/// Where an earlier attempt stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ResumePoint {
    /// The number of bytes kept.
    pub offset: u64,
    /// That attempt's [`BodyInfo::length`].
    pub length: Option<u64>,
    /// That attempt's [`BodyInfo::resume_token`].
    pub token: String,
}

/// How far a download is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// Bytes so far, those of earlier attempts included.
    pub received: u64,
    /// Bytes in all, if known.
    pub total: Option<u64>,
}
