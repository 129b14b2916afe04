//! Telling a server which formats and which compression it may choose from.

use url::Url;

use super::coding;

/// The endings of formats that are compressed already.
const PACKED_FORMATS: [&str; 13] = [
    "apng", "avif", "gif", "heic", "heif", "jpeg", "jpg", "jxl", "mov", "mp4", "png", "webm",
    "webp",
];

/// The value of `Accept` for decoders that read `media_types`.
///
/// A picture is preferred to a video of it. Anything else comes last but is not refused, since a
/// decoder need not name its types and a server often has the wrong one for a file.
pub(super) fn accept(media_types: &[String]) -> String {
    let is_media_type = |name: &&String| {
        let is_token = |part: &str| http::HeaderName::try_from(part).is_ok();
        name.split_once('/').is_some_and(|(kind, subtype)| is_token(kind) && is_token(subtype))
    };
    let weigh = |name: &String| match name.starts_with("video/") {
        true => format!("{name};q=0.5,"),
        false => format!("{name},"),
    };
    let named: String = media_types.iter().filter(is_media_type).map(weigh).collect();
    if named.is_empty() { "image/*,*/*;q=0.8".into() } else { named + "*/*;q=0.1" }
}

/// The value of `Accept-Encoding`. Only plain bytes can be resumed, so compression is offered only
/// where the answer may be a text format.
pub(super) fn accept_encoding(media_types: &[String], url: &Url, is_ranged: bool) -> &'static str {
    let reads_text = media_types
        .iter()
        .any(|name| name.starts_with("text/") || name.ends_with("xml") || name.ends_with("json"));
    let ending = url.path().rsplit_once('.').map_or("", |(_, ending)| ending);
    let is_packed = PACKED_FORMATS.iter().any(|packed| packed.eq_ignore_ascii_case(ending));
    if reads_text && !is_packed && !is_ranged { coding::OFFERED } else { "identity" }
}
