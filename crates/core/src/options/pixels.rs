//! From a request's options to those that decide its pixels.

use super::RequestOptions;
use crate::decode::DecodeOptions;
use crate::error::{Error, ErrorKind};
use crate::size::Size;

/// What to decode for a request at `size`. Fails on a value that the setters could not refuse.
pub(crate) fn decode_options(
    options: &RequestOptions,
    size: Option<Size>,
) -> Result<DecodeOptions, Error> {
    let factor = f64::from(options.size_multiplier.unwrap_or(1.0));
    if !(factor > 0.0 && factor <= 1.0) {
        let message = format!("the size multiplier is {factor}, but must be above 0 and at most 1");
        return Err(Error::new(ErrorKind::InvalidInput, message));
    }
    if let Some(size) = size.filter(|size| size.is_empty()) {
        return Err(Error::new(
            ErrorKind::InvalidInput,
            format!("the requested size {size} has no pixels"),
        ));
    }
    let (x, y) = options.focal_point.unzip();
    let shares = [
        ("focal point's x", x),
        ("focal point's y", y),
        ("frame fraction", options.frame_fraction),
    ];
    for (name, share) in shares {
        if let Some(share) = share.filter(|share| !(0.0..=1.0).contains(share)) {
            let message = format!("the {name} is {share}, but must be from 0 to 1");
            return Err(Error::new(ErrorKind::InvalidInput, message));
        }
    }
    // In millionths, so that 0.7 of 5 is the 3.5 that the caller meant.
    let millionths = (factor * 1e6).round() as u64;
    Ok(DecodeOptions {
        size: size.map(|size| if factor < 1.0 { size.scaled(millionths, 1_000_000) } else { size }),
        downsample: options.downsample,
        transforms: options.transforms.clone().unwrap_or_default(),
        pixel_format: options.pixel_format.unwrap_or_default(),
        still: options.animate == Some(false),
        frame_time: options.frame_time,
        frame_fraction: options.frame_fraction,
        region: options.region,
        focal_point: options.focal_point.filter(|&point| point != (0.5, 0.5)),
        current_color: options.current_color,
        rgb565_if_opaque: options.rgb565_if_opaque == Some(true),
        allow_incomplete: options.allow_incomplete == Some(true),
    })
}
