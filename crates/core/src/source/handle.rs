//! The [`Source`] type.

use std::any::Any;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::path::Path;
use std::sync::Arc;

use super::file_url::file_path;
use super::model::Model;
use super::url;
use crate::bytes::Bytes;
use crate::image::Image;

/// Where a picture comes from. Cheap to clone.
///
/// `load` converts for you. A string is a URL and never reads a local file, a `Path` is a file,
/// a `Vec<u8>` is an encoded picture, and `None` is no source at all.
///
/// It prints without credentials or a query string.
///
/// ```
/// # use alight_core::Source;
/// assert!(Source::parse("file:///tmp/my%20cat.png").as_file().is_some());
/// assert_eq!(Source::url("https://example.org/a.png?sig=1").to_string(), "https://example.org/a.png");
/// ```
#[derive(Clone, Default)]
pub struct Source(pub(crate) Kind);

/// What a source is. Each kind has a constructor of the same name.
#[derive(Clone, Default)]
pub(crate) enum Kind {
    #[default]
    None,
    Url(Arc<str>),
    File(Arc<Path>),
    Asset(Arc<str>),
    Content(Arc<str>),
    Bytes(Bytes),
    Image(Image),
    Model(Arc<dyn Model>),
}

impl Source {
    /// No source: the load fails at once and shows its fallback picture.
    pub fn none() -> Self {
        Self(Kind::None)
    }

    /// A URL: `http`, `https`, `data`, or a scheme that a registered fetcher handles.
    pub fn url(url: impl AsRef<str>) -> Self {
        Self(Kind::Url(url.as_ref().into()))
    }

    /// A local file.
    pub fn file(path: impl AsRef<Path>) -> Self {
        Self(Kind::File(path.as_ref().into()))
    }

    /// A picture bundled with the application, by name.
    pub fn asset(name: impl AsRef<str>) -> Self {
        Self(Kind::Asset(name.as_ref().into()))
    }

    /// A URI that the operating system opens for the application: on Android, `content:` and
    /// `android.resource:`. It is not a URL, so that no string from a server can read the device.
    pub fn content(uri: impl AsRef<str>) -> Self {
        Self(Kind::Content(uri.as_ref().into()))
    }

    /// An encoded picture. It is not cached unless the request has a cache key or asks for caching.
    pub fn bytes(bytes: impl Into<Bytes>) -> Self {
        Self(Kind::Bytes(bytes.into()))
    }

    /// A decoded picture, to be resized or transformed. It is cached as [`bytes`](Self::bytes) are.
    pub fn image(image: Image) -> Self {
        Self(Kind::Image(image))
    }

    /// A value of your own type, which [`Registry::map_model`](crate::Registry::map_model) turns
    /// into a source once the size is known.
    pub fn model(model: impl Any + Send + Sync + PartialEq) -> Self {
        Self(Kind::Model(Arc::new(model)))
    }

    /// Reads text that the user typed: a URL, a `file:` URL or a path.
    /// It can name any local file, so never pass it text from a server.
    pub fn parse(text: &str) -> Self {
        match url::split_scheme(text) {
            Some((scheme, rest)) if scheme.eq_ignore_ascii_case("file") => {
                Self::file(file_path(rest))
            }
            Some((scheme, rest))
                if rest.starts_with('/') || scheme.eq_ignore_ascii_case("data") =>
            {
                Self::url(text.trim())
            }
            // Explorer's "Copy as path" adds quotes, which no name there can contain.
            _ if cfg!(windows) => Self::file(text.trim().trim_matches('"')),
            _ => Self::file(text),
        }
    }

    /// The URL, if this is one.
    pub fn as_url(&self) -> Option<&str> {
        match &self.0 {
            Kind::Url(url) => Some(url),
            _ => None,
        }
    }

    /// Whether this is a URL with that scheme, in any letter case.
    pub fn has_scheme(&self, scheme: &str) -> bool {
        let parts = self.as_url().and_then(url::split_scheme);
        parts.is_some_and(|(own, _)| own.eq_ignore_ascii_case(scheme))
    }

    /// The path, if this is a file.
    pub fn as_file(&self) -> Option<&Path> {
        match &self.0 {
            Kind::File(path) => Some(path),
            _ => None,
        }
    }

    /// The name, if this is an asset.
    pub fn as_asset(&self) -> Option<&str> {
        match &self.0 {
            Kind::Asset(name) => Some(name),
            _ => None,
        }
    }

    /// The URI, if this is [`content`](Self::content).
    pub fn as_content(&self) -> Option<&str> {
        match &self.0 {
            Kind::Content(uri) => Some(uri),
            _ => None,
        }
    }

    /// The bytes, if this is an encoded picture in memory.
    pub fn as_bytes(&self) -> Option<&Bytes> {
        match &self.0 {
            Kind::Bytes(bytes) => Some(bytes),
            _ => None,
        }
    }

    /// The model, if this is one of type `T`.
    pub fn as_model<T: Any>(&self) -> Option<&T> {
        match &self.0 {
            Kind::Model(model) => (&**model as &dyn Any).downcast_ref(),
            _ => None,
        }
    }
}

/// Bytes and images are equal only to their own clones.
impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Kind::None, Kind::None) => true,
            (Kind::Url(a), Kind::Url(b))
            | (Kind::Asset(a), Kind::Asset(b))
            | (Kind::Content(a), Kind::Content(b)) => a == b,
            (Kind::File(a), Kind::File(b)) => a == b,
            (Kind::Bytes(a), Kind::Bytes(b)) => a.address() == b.address(),
            (Kind::Image(a), Kind::Image(b)) => a.ptr_eq(b),
            (Kind::Model(a), Kind::Model(b)) => Model::equals(&**a, &**b),
            _ => false,
        }
    }
}

/// It reads neither bytes nor pixels. All models of one type have the same hash.
impl Hash for Source {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::mem::discriminant(&self.0).hash(state);
        match &self.0 {
            Kind::None => {}
            Kind::Url(text) | Kind::Asset(text) | Kind::Content(text) => text.hash(state),
            Kind::File(path) => path.hash(state),
            Kind::Bytes(bytes) => bytes.address().hash(state),
            Kind::Image(image) => image.address().hash(state),
            Kind::Model(model) => (&**model as &dyn Any).type_id().hash(state),
        }
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Kind::None => f.write_str("no source"),
            Kind::Url(text) | Kind::Content(text) => f.write_str(&url::redacted(text)),
            Kind::File(path) => path.display().fmt(f),
            Kind::Asset(name) => write!(f, "asset {name}"),
            Kind::Bytes(bytes) => write!(f, "{} bytes in memory", bytes.len()),
            Kind::Image(image) => write!(f, "a {} image in memory", image.size()),
            Kind::Model(model) => write!(f, "a model of type {}", Model::type_name(&**model)),
        }
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Source({self})")
    }
}
