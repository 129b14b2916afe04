//! Android's URIs as sources.

use alight_core::Source;

/// Whether a content resolver opens this.
pub(crate) fn is_content(uri: &str) -> bool {
    uri.starts_with("content://") || uri.starts_with("android.resource://")
}

/// The source that an `android.net.Uri` names.
pub(crate) fn from_uri(uri: &str) -> Source {
    if is_content(uri) {
        return Source::content(uri);
    }
    let source = Source::parse(uri);
    let asset = source.as_file().and_then(|path| path.to_str()?.strip_prefix("/android_asset/"));
    asset.map(Source::asset).unwrap_or(source)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_uri_is_routed_by_its_scheme() {
        assert_eq!(from_uri("file:///android_asset/a%20b.png"), Source::asset("a b.png"));
        assert_eq!(from_uri("file:///sdcard/a.png"), Source::file("/sdcard/a.png"));
        assert_eq!(from_uri("content://media/1"), Source::content("content://media/1"));
        assert_eq!(from_uri("https://example.org/a"), Source::url("https://example.org/a"));
    }
}
