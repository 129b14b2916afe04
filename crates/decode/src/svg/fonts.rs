//! The system's fonts, and those that a document carries.

use std::sync::{Arc, LazyLock};

use alight_core::{DecodeRequest, Error};
use data_url::DataUrl;
use resvg::usvg::FontdbResolver;
use resvg::usvg::fontdb::{Database, FaceInfo, Family, Language, Query, Style, Weight};

use wuff::WuffErr;

use super::css::{Declaration, split};

/// The font folders are first read when a document has text.
static SYSTEM: LazyLock<Arc<Database>> = LazyLock::new(|| Arc::new(system_fonts()));

pub(super) static SYSTEM_RESOLVER: LazyLock<FontdbResolver> =
    LazyLock::new(|| FontdbResolver::new(|| SYSTEM.clone()));

/// Makes a font the one for a generic family.
type Assign = fn(&mut Database, String);

/// Each generic family, with the fonts that usually stand for it.
const GENERIC: [(Family<'_>, Assign, &[&str]); 3] = [
    (
        Family::Serif,
        Database::set_serif_family,
        &["Times New Roman", "Liberation Serif", "Noto Serif", "DejaVu Serif"],
    ),
    (
        Family::SansSerif,
        Database::set_sans_serif_family,
        &["Arial", "Roboto", "Liberation Sans", "Noto Sans", "DejaVu Sans"],
    ),
    (
        Family::Monospace,
        Database::set_monospace_family,
        &["Menlo", "Consolas", "Liberation Mono", "DejaVu Sans Mono", "Droid Sans Mono"],
    ),
];

fn system_fonts() -> Database {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    if cfg!(target_os = "android") {
        fonts.load_fonts_dir("/system/fonts");
    }
    // Text falls back to the serif family, and is left out if that names a font that is absent.
    for (generic, assign, usual) in GENERIC {
        if let Some(name) = stand_in(&fonts, generic, usual) {
            assign(&mut fonts, name);
        }
    }
    fonts
}

/// The first that is installed of the family's own font, the usual ones, one of its pitch, and any.
fn stand_in(fonts: &Database, generic: Family<'_>, usual: &[&str]) -> Option<String> {
    let families: Vec<_> =
        std::iter::once(generic).chain(usual.iter().copied().map(Family::Name)).collect();
    let found = fonts.query(&Query { families: &families, ..Query::default() });
    let face = (found.and_then(|id| fonts.face(id)))
        .or_else(|| fonts.faces().find(|face| face.monospaced == (generic == Family::Monospace)))
        .or_else(|| fonts.faces().next())?;
    Some(face.families.first()?.0.clone())
}

/// The fonts of `@font-face` rules, ahead of the system's. `None` if none can be used: as in a
/// browser, a broken font is passed over.
pub(super) fn with_carried(
    rules: &[Vec<Declaration>],
    request: &DecodeRequest,
) -> Result<Option<FontdbResolver>, Error> {
    let mut fonts = Database::new();
    for rule in rules {
        request.check_cancelled()?;
        let value =
            |name: &str| rule.iter().rfind(|it| it.name == name).map(|it| it.value.as_str());
        let (Some(family), Some(sources)) = (value("font-family"), value("src")) else { continue };
        for file in split(sources, ',').filter_map(embedded_file) {
            let Some(mut face) = read_face(file, request)? else { continue };
            face.families = vec![(unquoted(family).into(), Language::English_UnitedStates)];
            let weight =
                value("font-weight").map(|weight| if weight == "bold" { "700" } else { weight });
            face.weight = weight.and_then(|weight| weight.parse().ok()).map_or(face.weight, Weight);
            if value("font-style") == Some("italic") {
                face.style = Style::Italic;
            }
            fonts.push_face_info(face);
            break;
        }
    }
    Ok((!fonts.is_empty()).then(|| FontdbResolver::new(move || followed_by_system(fonts))))
}

fn followed_by_system(mut fonts: Database) -> Database {
    let carried: Vec<_> = fonts.faces().map(|face| face.families[0].clone()).collect();
    for face in
        SYSTEM.faces().filter(|face| !face.families.iter().any(|name| carried.contains(name)))
    {
        fonts.push_face_info(face.clone());
    }
    for (generic, assign, _) in GENERIC {
        assign(&mut fonts, SYSTEM.family_name(&generic).into());
    }
    fonts
}

fn unquoted(text: &str) -> &str {
    text.trim().trim_matches(['"', '\''])
}

/// The bytes of a source such as `url("data:...") format("woff2")`. No other URL is opened.
fn embedded_file(source: &str) -> Option<Vec<u8>> {
    let url = source.trim().strip_prefix("url(")?.split(')').next()?;
    Some(DataUrl::process(unquoted(url)).ok()?.decode_to_vec().ok()?.0)
}

fn read_face(file: Vec<u8>, request: &DecodeRequest) -> Result<Option<FaceInfo>, Error> {
    let unpack = match file.first_chunk() {
        Some(b"wOFF") => Some(wuff::decompress_woff1 as fn(&[u8]) -> Result<Vec<u8>, WuffErr>),
        Some(b"wOF2") => Some(wuff::decompress_woff2 as _),
        _ => None,
    };
    let font = match unpack.zip(file.as_chunks().0.get(4)) {
        Some((unpack, &unpacked_length)) => {
            request.reserve(2 * u64::from(u32::from_be_bytes(unpacked_length)))?;
            std::panic::catch_unwind(|| unpack(&file).ok()).ok().flatten()
        }
        None => Some(file),
    };
    let mut alone = Database::new();
    alone.load_font_data(font.unwrap_or_default());
    Ok(alone.faces().next().cloned())
}
