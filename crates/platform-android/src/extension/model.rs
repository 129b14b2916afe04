//! Objects that a Java `Fetcher` opens.

use std::collections::BTreeMap;
use std::sync::{Arc, Weak};

use alight_core::{
    Body, Bytes, Error, ErrorKind, FetchRequest, Fetched, Fetcher, Freshness, RequestListener,
    Source, async_trait,
};
use parking_lot::Mutex;
use twox_hash::XxHash3_128;

use crate::java::{Callbacks, Object};
use crate::local::{Interest, Stream};

const LOCAL: &str = "model://local/";
const REMOTE: &str = "model://remote/";

/// A source is only a name, so the fetcher finds its object here.
static MODELS: Mutex<BTreeMap<String, Weak<Model>>> = Mutex::new(BTreeMap::new());

/// An object with its fetcher. Each request for it holds it as a listener, so it can be fetched for
/// as long as any of them may need that.
pub(crate) struct Model {
    name: String,
    opener: Object,
}

impl Model {
    /// Objects with one key give the same picture, so the first serves them all.
    pub(crate) fn register(key: &str, is_local: bool, opener: Object) -> Arc<Self> {
        // The name shows in errors, and a key may hold a secret.
        let hash = XxHash3_128::oneshot(key.as_bytes());
        let name = format!("{}{hash:032x}", if is_local { LOCAL } else { REMOTE });
        let mut models = MODELS.lock();
        let entry = models.entry(name.clone()).or_default();
        entry.upgrade().unwrap_or_else(|| {
            let model = Arc::new(Self { name, opener });
            *entry = Arc::downgrade(&model);
            model
        })
    }

    pub(crate) fn source(&self) -> Source {
        Source::content(&self.name)
    }
}

impl RequestListener for Model {}

impl Drop for Model {
    fn drop(&mut self) {
        let mut models = MODELS.lock();
        // Another request may have put a new one under this name meanwhile.
        if models.get(&self.name).is_some_and(|entry| entry.strong_count() == 0) {
            models.remove(&self.name);
        }
    }
}

/// Reads the streams of Java's fetchers. What they give never expires.
#[derive(Debug)]
pub struct ModelFetcher;

#[async_trait]
impl Fetcher for ModelFetcher {
    fn handles(&self, source: &Source) -> bool {
        source.as_content().is_some_and(|name| name.starts_with(LOCAL) || name.starts_with(REMOTE))
    }

    fn is_local(&self, source: &Source) -> bool {
        source.as_content().is_some_and(|name| name.starts_with(LOCAL))
    }

    async fn fetch(&self, request: &FetchRequest, body: &mut Body) -> Result<Fetched, Error> {
        let name = request.source().as_content().unwrap_or_default();
        let model = MODELS.lock().get(name).and_then(Weak::upgrade).ok_or_else(Error::cancelled)?;
        let most = body.limits().body_bytes.saturating_add(1);
        let interest = Interest::default();
        let is_wanted = interest.watch();
        let read = move || {
            let stream = Stream::open(|env| Callbacks::open_model(env, &model.opener))?;
            let mut bytes = Vec::new();
            stream.read(&mut bytes, most, is_wanted).map(|()| bytes)
        };
        let bytes = request.unblock(read).await.map_err(|error| {
            let may_pass = error.kind() == ErrorKind::Io && !self.is_local(request.source());
            error.with_temporary(may_pass)
        })?;
        body.set(Bytes::from(bytes), Freshness::default()).map(|()| Fetched::Complete)
    }
}
