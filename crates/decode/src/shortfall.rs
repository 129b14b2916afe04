//! When a file that ends early is shown all the same.
//!
//! Only a file that is known to be all there is may be: otherwise the rest may still be on its server.

#![cfg_attr(not(any(feature = "gif", feature = "png")), allow(dead_code))]

use alight_core::{DecodeRequest, Error, ErrorKind};

/// At most one part in this many may be missing, unless the request allows more.
const TOLERATED_ONE_IN: u64 = 50;

/// Whether `error` is an early end that may be passed over, with `missing` of `whole` rows or blocks
/// still to come.
pub(crate) fn excuses_rows(
    request: &DecodeRequest,
    error: &Error,
    missing: u64,
    whole: u64,
) -> bool {
    let is_slight = missing * TOLERATED_ONE_IN <= whole;
    error.kind() == ErrorKind::Truncated
        && request.is_all_received()
        && (is_slight || request.options().allow_incomplete && missing < whole)
}

/// Whether an animation may play its `whole` frames without those that are `missing`.
pub(crate) fn excuses_frames(request: &DecodeRequest, whole: u32, missing: u32) -> bool {
    request.is_all_received() && whole > 0 && (missing <= 1 || request.options().allow_incomplete)
}
