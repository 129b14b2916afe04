//! The fetchers, decoders and models that a loader knows.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use crate::decode::Decoder;
use crate::error::{Error, ErrorKind};
use crate::fetch::Fetcher;
use crate::size::Size;
use crate::source::{Source, SourceKind};

type Mapper = Box<dyn Fn(&Source, Option<Size>) -> Option<Source> + Send + Sync>;

/// A library's contribution to a loader.
pub trait Module {
    /// Adds the library's parts.
    fn register(&self, registry: &mut Registry);
}

/// The fetchers, decoders and models that a loader knows. The first that handles a source gets it.
///
/// ```
/// # use alight::{Alight, Source};
/// #[derive(PartialEq)]
/// struct User(u64);
///
/// let builder = Alight::builder().register(|registry| {
///     registry.map_model(|user: &User, _size| Source::url(format!("https://example.org/{}", user.0)));
/// });
/// ```
#[derive(Default)]
pub struct Registry {
    fetchers: Vec<Arc<dyn Fetcher>>,
    fallback_fetcher: Option<Arc<dyn Fetcher>>,
    decoders: Vec<Arc<dyn Decoder>>,
    fallback_decoder: Option<Arc<dyn Decoder>>,
    mappers: Vec<Mapper>,
}

impl Registry {
    /// Asks `fetcher` before all others, so that it can take sources over from them.
    pub fn prepend_fetcher(&mut self, fetcher: Arc<dyn Fetcher>) -> &mut Self {
        self.fetchers.insert(0, fetcher);
        self
    }

    /// Asks `fetcher` after all others.
    pub fn append_fetcher(&mut self, fetcher: Arc<dyn Fetcher>) -> &mut Self {
        self.fetchers.push(fetcher);
        self
    }

    /// Removes every fetcher so far, the built-in ones too, and uses these.
    pub fn replace_fetchers(&mut self, fetchers: Vec<Arc<dyn Fetcher>>) -> &mut Self {
        self.fetchers = fetchers;
        self
    }

    /// Sets the fetcher that is asked last whatever is appended, usually to explain the failure.
    pub fn set_fallback_fetcher(&mut self, fetcher: Arc<dyn Fetcher>) -> &mut Self {
        self.fallback_fetcher = Some(fetcher);
        self
    }

    /// Asks `decoder` before all others, so that it can take formats over from them.
    pub fn prepend_decoder(&mut self, decoder: Arc<dyn Decoder>) -> &mut Self {
        self.decoders.insert(0, decoder);
        self
    }

    /// Asks `decoder` after all others.
    pub fn append_decoder(&mut self, decoder: Arc<dyn Decoder>) -> &mut Self {
        self.decoders.push(decoder);
        self
    }

    /// Removes every decoder so far, the built-in ones too, and uses these.
    pub fn replace_decoders(&mut self, decoders: Vec<Arc<dyn Decoder>>) -> &mut Self {
        self.decoders = decoders;
        self
    }

    /// Sets the decoder that is asked last whatever is appended, usually to explain the failure.
    pub fn set_fallback_decoder(&mut self, decoder: Arc<dyn Decoder>) -> &mut Self {
        self.fallback_decoder = Some(decoder);
        self
    }

    /// Says what [`Source::model`] means for type `T`, replacing any earlier mapping. `map` also gets
    /// the wanted size, so that it can pick a rendition. It runs on the caller's thread.
    pub fn map_model<T: Any>(
        &mut self,
        map: impl Fn(&T, Option<Size>) -> Source + Send + Sync + 'static,
    ) -> &mut Self {
        self.mappers.insert(0, Box::new(move |source, size| Some(map(source.as_model()?, size))));
        self
    }

    /// Follows models to a source that can be fetched.
    pub(crate) fn resolve(&self, source: &Source, size: Option<Size>) -> Result<Source, Error> {
        let mut source = source.clone();
        // Each mapping can be of use once; any more steps would be a circle.
        for _ in 0..=self.mappers.len() {
            match source.0 {
                SourceKind::None => {
                    return Err(Error::new(ErrorKind::NoSource, "there is nothing to load"));
                }
                SourceKind::Model(_) => {
                    match self.mappers.iter().find_map(|map| map(&source, size)) {
                        Some(mapped) => source = mapped,
                        None => break,
                    }
                }
                _ => return Ok(source),
            }
        }
        let message =
            "no mapping leads from this model to a source; add one with Registry::map_model";
        Err(Error::new(ErrorKind::Unsupported, message))
    }

    pub(crate) fn fetcher_for(&self, source: &Source) -> Result<&Arc<dyn Fetcher>, Error> {
        let found = self.fetchers().find(|fetcher| fetcher.handles(source));
        found.ok_or_else(|| Error::new(ErrorKind::Unsupported, "no fetcher handles this source"))
    }

    /// What the decoders say that they read, in their order and each type once.
    pub(crate) fn media_types(&self) -> Arc<[String]> {
        let mut types: Vec<String> = Vec::new();
        for &name in self.decoders.iter().flat_map(|decoder| decoder.media_types()) {
            if !types.iter().any(|known| known == name) {
                types.push(name.to_owned());
            }
        }
        types.into()
    }

    pub(crate) fn fetchers(&self) -> impl Iterator<Item = &Arc<dyn Fetcher>> {
        self.fetchers.iter().chain(&self.fallback_fetcher)
    }

    pub(crate) fn decoders(&self) -> Vec<Arc<dyn Decoder>> {
        self.decoders.iter().chain(&self.fallback_decoder).cloned().collect()
    }
}

impl fmt::Debug for Registry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Registry")
            .field("fetchers", &self.fetchers.len())
            .field("decoders", &self.decoders.len())
            .field("models", &self.mappers.len())
            .finish()
    }
}
