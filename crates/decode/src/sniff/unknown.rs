//! Says what bytes are when no decoder wants them.

use alight_core::{DecodeRequest, Decoded, Decoder, Error, ErrorKind};

use super::format::Format;
use super::text::Text;
use crate::fault::truncated;

/// The last decoder in a list. It takes any bytes and fails with what they seem to be: nothing, a
/// web page, a format that is not built in, or one whose cargo feature is off.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct UnknownFormat;

impl Decoder for UnknownFormat {
    fn handles(&self, _bytes: &[u8]) -> bool {
        true
    }

    fn decode(&self, request: &DecodeRequest) -> Result<Decoded, Error> {
        Err(explain(request.bytes()))
    }

    fn refusal(&self, prefix: &[u8]) -> Option<Error> {
        // The root of an SVG may still follow.
        (!matches!(Text::of(prefix), Some(Text::Xml))).then(|| explain(prefix))
    }
}

fn explain(bytes: &[u8]) -> Error {
    match Format::of(bytes) {
        Some(format) => Error::new(ErrorKind::Unsupported, missing_decoder(format)),
        None if !bytes.is_empty() && Format::is_cut_short(bytes) => truncated("picture"),
        None => Error::new(ErrorKind::NotAPicture, describe(bytes)),
    }
}

fn missing_decoder(format: Format) -> String {
    let (name, feature) = match format {
        Format::Jpeg => ("JPEG", "jpeg"),
        Format::Png => ("PNG", "png"),
        Format::Gif => ("GIF", "gif"),
        Format::WebP => ("WebP", "webp"),
        Format::Bmp => ("BMP", "bmp"),
        Format::Ico => ("ICO", "ico"),
        Format::Avif => ("AVIF", "avif"),
        Format::Heic => ("HEIC (HEIF)", "heic"),
        Format::Jxl => ("JPEG XL", "jxl"),
        Format::Tiff => ("TIFF", "tiff"),
        Format::Svg => ("SVG", "svg"),
        Format::Gzip => ("gzip data, which may be a compressed SVG,", "svg"),
        Format::Video(_) => ("video or cover art", "video"),
        Format::Foreign(name) => {
            return format!(
                "the format is {name}, which is not built in: register a decoder for it"
            );
        }
    };
    format!("reading {name} needs the cargo feature `{feature}`")
}

/// Never quotes the bytes: an error page may repeat a token from the request.
fn describe(bytes: &[u8]) -> &'static str {
    match Text::of(bytes) {
        _ if bytes.is_empty() => "the data is empty",
        Some(Text::Html) => "the data is a web page (HTML), not a picture",
        Some(Text::Json) => "the data is JSON, not a picture",
        Some(Text::Xml | Text::Svg) => "the data is XML, not a picture",
        Some(Text::Plain) => "the data is text, not a picture",
        None => "the data is in no known picture format",
    }
}
