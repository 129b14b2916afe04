//! What a page's URL asks for.

use alight_core::Size;
use http::StatusCode;

use super::response::Refusal;

/// A crop is as large as it is asked to be, so a page must not be able to ask for any size.
const MOST_SIDE: u32 = 4096;

/// The parameters of one request.
pub(super) struct Query {
    pub(super) source: String,
    pub(super) size: Size,
    pub(super) covers: bool,
}

impl Query {
    /// Unknown parameters are ignored, so that a page can add one to get past the web view's cache.
    pub(super) fn parse(query: &str) -> Result<Self, Refusal> {
        let malformed = |message: &str| Refusal::new(StatusCode::BAD_REQUEST, message);
        let value = |name: &str| {
            let mut pairs = url::form_urlencoded::parse(query.as_bytes());
            pairs.find(|(key, _)| key == name).map(|(_, value)| value.into_owned())
        };
        let side = |name: &str| {
            let pixels =
                |text: String| text.parse().ok().filter(|side| (1..=MOST_SIDE).contains(side));
            let refusal =
                || malformed(&format!("`{name}` must be a whole number from 1 to {MOST_SIDE}"));
            value(name).map(|text| pixels(text).ok_or_else(refusal)).transpose()
        };
        let (width, height) = (side("width")?, side("height")?);
        let covers = match value("fit").as_deref() {
            None | Some("contain") => false,
            Some("cover") if width.is_some() && height.is_some() => true,
            Some("cover") => return Err(malformed("`fit=cover` needs `width` and `height`")),
            Some(_) => return Err(malformed("`fit` must be `contain` or `cover`")),
        };
        Ok(Self {
            source: value("src").ok_or_else(|| malformed("the query has no `src`"))?,
            size: Size::new(width.unwrap_or(MOST_SIDE), height.unwrap_or(MOST_SIDE)),
            covers,
        })
    }
}
