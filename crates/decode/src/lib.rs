//! Decoders, resizing, colour and transformations for alight.

use std::sync::Arc;

use alight_core::Decoder;

/// The decoders that this build's features turn on, in the order to ask them.
pub fn decoders() -> Vec<Arc<dyn Decoder>> {
    vec![]
}
