//! Verifying an original before it is stored, where doing so with its decode would delay the picture.

use std::sync::Arc;

use super::Driver;
use crate::bytes::Bytes;
use crate::cancel::Cancel;
use crate::decode::{DecodeOptions, DecodeRequest};
use crate::engine::effect::DecodedFor;
use crate::engine::load::Load;
use crate::error::Error;
use crate::options::Output;

impl Driver {
    /// Whether the decode for `load` leaves the verifying of `bytes` to their write. A load that
    /// hands the bytes out, or promises that they are stored, never does.
    pub(super) fn postpones_verifying(&self, load: &Load, bytes: &[u8]) -> bool {
        load.output == Output::Image && self.pipeline.is_slow_to_verify(bytes, &load.decode)
    }

    /// Does what was left by the decode that led to this write, if anything was.
    pub(super) fn verify(&self, bytes: &Bytes, decoded_for: &DecodedFor) -> Result<(), Error> {
        let DecodedFor { load, is_all_received } = decoded_for;
        if !self.postpones_verifying(load, bytes) {
            return Ok(());
        }
        let allow_incomplete = load.decode.allow_incomplete;
        let options = DecodeOptions { allow_incomplete, ..DecodeOptions::cheapest() };
        let request = DecodeRequest::new(bytes.clone(), options)
            .with_limits(self.settings.limits)
            .with_all_received(*is_all_received)
            .sharing(Arc::clone(&self.decode_memory), Cancel::default(), false);
        self.pipeline.verify(&request)
    }
}
