//! What egui's URIs mean.

use std::task::Poll;

use alight::{Bytes, DiskStrategy, Request, RequestManager, Source};
use egui::Context;
use egui::load::{BytesLoader, BytesPoll, LoadError, has_extension};

/// The picture that a URI names.
pub(crate) enum UriSource {
    /// By its address. A second source is tried if the first fails.
    Location(Source, Option<Source>),
    /// By bytes that egui holds, with the key for the memory cache.
    Bytes(Source, String),
}

impl UriSource {
    /// `generation` changes whenever a URI may have come to name other bytes.
    pub(crate) fn resolve(
        ctx: &Context,
        uri: &str,
        generation: u64,
    ) -> Result<Poll<Self>, LoadError> {
        let held = |uri: &str, bytes: BytesPoll| match bytes {
            BytesPoll::Pending { .. } => Poll::Pending,
            BytesPoll::Ready { bytes, .. } => {
                let key = format!("egui {generation} {uri}");
                Poll::Ready(Self::Bytes(Source::bytes(Bytes::new(bytes)), key))
            }
        };
        let included = ctx.loaders().include.clone();
        for uri in [Some(uri), before_frame(uri)].into_iter().flatten() {
            if let Ok(bytes) = included.load(ctx, uri) {
                return Ok(held(uri, bytes));
            }
        }
        let may_move = |uri: &&str| has_extension(uri, "gif") || has_extension(uri, "webp");
        let uri = before_frame(uri).filter(may_move).unwrap_or(uri);
        let (source, second) = locate(uri);
        let is_built_in = ["http", "https", "data"].iter().any(|scheme| source.has_scheme(scheme));
        if !is_built_in && source.as_file().is_none() {
            match ctx.try_load_bytes(uri) {
                Err(LoadError::NoMatchingBytesLoader) => {}
                bytes => return Ok(held(uri, bytes?)),
            }
        }
        Ok(Poll::Ready(Self::Location(source, second)))
    }

    pub(crate) fn request(&self, manager: &RequestManager) -> Request {
        match self {
            Self::Location(source, None) => manager.load(source),
            Self::Location(source, Some(second)) => {
                manager.load(source).error_request(manager.load(second))
            }
            Self::Bytes(source, key) => {
                manager.load(source).cache_key(key).disk_strategy(DiskStrategy::None)
            }
        }
    }
}

/// egui programs write `file://` before any path, relative or with a `%` in it, and also use proper
/// `file:` URLs. So the path as written comes first, and then the decoded one.
pub(crate) fn locate(uri: &str) -> (Source, Option<Source>) {
    let Some(path) = uri.strip_prefix("file://") else { return (Source::url(uri), None) };
    let has_drive = cfg!(windows) && path.starts_with('/') && path.get(2..3) == Some(":");
    let written = Source::file(&path[usize::from(has_drive)..]);
    // On Windows, `file://server/share` names a server. Elsewhere it can only be a relative path.
    let decoded = Source::parse(&if cfg!(windows) { uri.into() } else { format!("file:{path}") });
    let is_ambiguous = path.contains('%') || cfg!(windows);
    let second = Some(decoded).filter(|decoded| is_ambiguous && *decoded != written);
    (written, second)
}

/// The URI without the `#0` that egui appends to a picture that may move.
pub(crate) fn before_frame(uri: &str) -> Option<&str> {
    let (picture, frame) = uri.rsplit_once('#')?;
    frame.parse::<usize>().is_ok().then_some(picture)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_uri_is_tried_as_written_and_then_decoded() {
        assert_eq!(locate("file://a/b.png"), (Source::file("a/b.png"), None));
        let both = (Source::file("/a%20b.png"), Some(Source::file("/a b.png")));
        assert_eq!(locate("file:///a%20b.png"), both);
    }

    #[test]
    fn only_a_number_counts_as_a_frame() {
        assert_eq!(
            ["a.gif#12", "a.gif#top", "a.gif"].map(before_frame),
            [Some("a.gif"), None, None]
        );
    }
}
