//! What a document may use beyond its own markup: embedded pictures and fonts.

use std::sync::OnceLock;

use alight_core::{DecodeRequest, Error, Size};
use resvg::usvg::{FontdbResolver, ImageHrefResolver, Resolvers};

use super::fonts::SYSTEM_RESOLVER;

/// Runs `parse` with resolvers that open no file or URL, and hold `data:` pictures to the limits.
pub(super) fn with_resolvers<T>(
    request: &DecodeRequest,
    fonts: Option<&FontdbResolver>,
    parse: impl FnOnce(&Resolvers<'_>) -> T,
) -> Result<T, Error> {
    let refusal = OnceLock::new();
    let embedded = ImageHrefResolver::default_data_resolver();
    let image_href = ImageHrefResolver {
        resolve_string: Box::new(|_, _, _| None),
        resolve_data: Box::new(|mime, data, options, resolvers| {
            admit(&data, request).map_err(|error| refusal.set(error)).ok()?;
            embedded(mime, data, options, resolvers)
        }),
    };
    let parsed = parse(&Resolvers { image_href, font: fonts.unwrap_or(&SYSTEM_RESOLVER) });
    refusal.into_inner().map_or(Ok(parsed), Err)
}

fn admit(picture: &[u8], request: &DecodeRequest) -> Result<(), Error> {
    let Ok(measured) = imagesize::blob_size(picture) else { return Ok(()) };
    let size = Size::new(measured.width as u32, measured.height as u32);
    request.limits().check_size(size)?;
    // It is decoded, then copied with premultiplied alpha.
    request.reserve(size.area().saturating_mul(8))
}
