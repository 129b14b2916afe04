//! The answers that a page gets.

use alight_core::{Error, ErrorKind, Image};
use http::header::{CACHE_CONTROL, CONTENT_TYPE, X_CONTENT_TYPE_OPTIONS};
use http::{HeaderValue, Response, StatusCode};

/// Why a request gets no picture.
pub(super) struct Refusal {
    status: StatusCode,
    message: String,
}

impl Refusal {
    pub(super) fn new(status: StatusCode, message: impl Into<String>) -> Self {
        Self { status, message: message.into() }
    }

    pub(super) fn into_response(self) -> Response<Vec<u8>> {
        response(self.status, "text/plain; charset=utf-8", self.message.into())
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        use ErrorKind::*;
        let status = match (error.kind(), error.status()) {
            (NotFound | NotCached, _) | (Status, Some(404 | 410)) => StatusCode::NOT_FOUND,
            (InvalidInput | NoSource, _) => StatusCode::BAD_REQUEST,
            (NotAPicture | Unsupported | Corrupt | Limit, _) => StatusCode::UNSUPPORTED_MEDIA_TYPE,
            (Timeout, _) => StatusCode::GATEWAY_TIMEOUT,
            (Network | Tls | Status | Redirect | Truncated, _) => StatusCode::BAD_GATEWAY,
            (Cancelled, _) => StatusCode::SERVICE_UNAVAILABLE,
            _ => StatusCode::INTERNAL_SERVER_ERROR,
        };
        Self::new(status, error.message())
    }
}

/// The media type of an animation that every web view plays by itself.
pub(super) fn playable_type(image: &Image) -> Option<&'static str> {
    let own = image.animation().and(image.source_info())?.media_type.as_deref()?;
    ["image/gif", "image/png", "image/webp"].into_iter().find(|&known| known == own)
}

pub(super) fn picture(media_type: &'static str, file: Vec<u8>) -> Response<Vec<u8>> {
    response(StatusCode::OK, media_type, file)
}

/// The file never leaves the machine, so it is made quickly and not small.
pub(super) fn png(image: &Image) -> Result<Response<Vec<u8>>, Refusal> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, image.width(), image.height());
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_compression(png::Compression::Fastest);
    let written = encoder.write_header().and_then(|mut writer| {
        writer.write_image_data(image.pixels())?;
        writer.finish()
    });
    written
        .map_err(|cause| Error::new(ErrorKind::Other, format!("no PNG could be made: {cause}")))?;
    Ok(picture("image/png", file))
}

/// The loader is the cache, and knows when a picture has changed, so the web view is to keep none.
fn response(status: StatusCode, media_type: &'static str, body: Vec<u8>) -> Response<Vec<u8>> {
    let mut response = Response::new(body);
    *response.status_mut() = status;
    let headers = [
        (CONTENT_TYPE, media_type),
        (CACHE_CONTROL, "no-store"),
        (X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ];
    response
        .headers_mut()
        .extend(headers.map(|(name, value)| (name, HeaderValue::from_static(value))));
    response
}
