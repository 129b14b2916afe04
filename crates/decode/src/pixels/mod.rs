//! Work on rows of pixels that decoders and the renderer share.

mod alpha;
mod channels;
mod kernels;
mod shrink;

use alight_core::{Buffer, DecodeRequest, Error, Size};

pub(crate) use alpha::{clamp_to_alpha, is_opaque, premultiply, unpremultiply};
pub(crate) use channels::{pack_565, to_rgba, unpack_565};
pub(crate) use kernels::{high_product, kernels};
pub(crate) use shrink::{Boxes, Shrinker};

/// Zeroed pixels from the pool, once the limits allow them.
pub(crate) fn allocate(
    request: &DecodeRequest,
    size: Size,
    channels: usize,
) -> Result<Buffer, Error> {
    request.limits().check_size(size)?;
    let bytes = size.area().saturating_mul(channels as u64);
    request.reserve(bytes)?;
    Ok(request.buffer(usize::try_from(bytes).unwrap_or(usize::MAX)))
}
