//! What a document may use beyond its own markup: embedded pictures and the system's fonts.

use std::sync::{LazyLock, OnceLock};

use alight_core::{DecodeRequest, Error, Size};
use resvg::usvg::fontdb::{Database, Family, Query};
use resvg::usvg::{FontdbResolver, ImageHrefResolver, Resolvers};

/// The font folders are first read when a document has text.
static FONTS: LazyLock<FontdbResolver> = LazyLock::new(|| FontdbResolver::new(system_fonts));

/// Runs `parse` with resolvers that open no file or URL, and hold `data:` pictures to the limits.
pub(super) fn with_resolvers<T>(
    request: &DecodeRequest,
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
    let parsed = parse(&Resolvers { image_href, font: &*FONTS });
    refusal.into_inner().map_or(Ok(parsed), Err)
}

fn admit(picture: &[u8], request: &DecodeRequest) -> Result<(), Error> {
    let Ok(measured) = imagesize::blob_size(picture) else { return Ok(()) };
    let size = Size::new(measured.width as u32, measured.height as u32);
    request.limits().check_size(size)?;
    // It is decoded, then copied with premultiplied alpha.
    request.reserve(size.area().saturating_mul(8))
}

fn system_fonts() -> Database {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    if cfg!(target_os = "android") {
        fonts.load_fonts_dir("/system/fonts");
    }
    // Text falls back to the serif family, and is left out if that names a font that is absent.
    let serif = ["Times New Roman", "Liberation Serif", "Noto Serif", "DejaVu Serif"];
    if let Some(name) = stand_in(&fonts, Family::Serif, &serif) {
        fonts.set_serif_family(name);
    }
    let sans = ["Arial", "Roboto", "Liberation Sans", "Noto Sans", "DejaVu Sans"];
    if let Some(name) = stand_in(&fonts, Family::SansSerif, &sans) {
        fonts.set_sans_serif_family(name);
    }
    fonts
}

/// The first that is installed of the family's own font, the usual ones, and any at all.
fn stand_in(fonts: &Database, generic: Family<'_>, usual: &[&str]) -> Option<String> {
    let families: Vec<_> =
        std::iter::once(generic).chain(usual.iter().copied().map(Family::Name)).collect();
    let found = fonts.query(&Query { families: &families, ..Query::default() });
    let face = found.and_then(|id| fonts.face(id)).or_else(|| fonts.faces().next())?;
    Some(face.families.first()?.0.clone())
}
