//! For decoders that can shrink a picture while they read it.

use alight_core::{Buffer, DecodeRequest, Decoded, Layout, Orientation, Size};

use crate::pixels::Boxes;

/// The boxes that leave the renderer enough of a stored picture, if it is that much too large.
pub(crate) fn boxes_for(
    request: &DecodeRequest,
    size: Size,
    orientation: Orientation,
) -> Option<Boxes> {
    let wanted = orientation.apply(request.options().scaled_size(orientation.apply(size)));
    Boxes::between((size.width.into(), size.height.into()), wanted)
}

/// A picture of `source` pixels that was shrunk by `boxes`.
pub(crate) fn reduced(source: Size, boxes: Boxes, layout: Layout, pixels: Buffer) -> Decoded {
    let mut decoded = Decoded::new(boxes.cover(source), layout, pixels);
    decoded.source_size = source;
    decoded.extent = Some(boxes.measure((source.width.into(), source.height.into())));
    decoded
}
