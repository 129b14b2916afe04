//! The [`AssetFetcher`] type.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, OnceLock};

use alight_core::{
    Body, Bytes, Error, ErrorKind, FetchRequest, Fetched, Fetcher, Source, async_trait,
};

use super::read;
use crate::errors::wrong_source;

/// Serves [`Source::asset`]: pictures that ship with the application.
///
/// A cached copy is not used once a new version of the application has changed the asset.
///
/// ```
/// # use alight_net::AssetFetcher;
/// # const LOGO: &[u8] = b"";
/// let built_in = AssetFetcher::embedded([("logo.png", LOGO)]);
/// let installed = AssetFetcher::folder("/usr/share/gallery/pictures");
/// ```
#[derive(Clone, Debug)]
pub struct AssetFetcher(Store);

/// Where the assets of one fetcher are.
#[derive(Clone, Debug)]
enum Store {
    Embedded(HashMap<String, Arc<Embedded>>),
    Folder(PathBuf),
}

/// An asset in the program itself. Its hash is its validator, made when it is first loaded.
#[derive(Debug)]
struct Embedded {
    bytes: Bytes,
    hash: OnceLock<String>,
}

impl AssetFetcher {
    /// Serves these names, and leaves others to the next fetcher.
    pub fn embedded(
        assets: impl IntoIterator<Item = (impl Into<String>, impl Into<Bytes>)>,
    ) -> Self {
        let assets = assets.into_iter().map(|(name, bytes)| {
            (name.into(), Arc::new(Embedded { bytes: bytes.into(), hash: OnceLock::new() }))
        });
        Self(Store::Embedded(assets.collect()))
    }

    /// Serves every name as a path under `dir`. A name that is absolute or has `..` is refused.
    /// Links that the folder holds are followed.
    pub fn folder(dir: impl Into<PathBuf>) -> Self {
        Self(Store::Folder(dir.into()))
    }
}

#[async_trait]
impl Fetcher for AssetFetcher {
    fn handles(&self, source: &Source) -> bool {
        source.as_asset().is_some_and(|name| match &self.0 {
            Store::Embedded(assets) => assets.contains_key(name),
            Store::Folder(_) => true,
        })
    }

    fn is_local(&self, _: &Source) -> bool {
        true
    }

    async fn fetch(&self, request: &FetchRequest, body: &mut Body) -> Result<Fetched, Error> {
        let name = request.source().as_asset().ok_or_else(|| wrong_source("an asset"))?;
        let asset = match &self.0 {
            Store::Folder(dir) => return read::file(inside(dir, name)?, request, body).await,
            Store::Embedded(assets) => assets.get(name),
        };
        let asset =
            asset.ok_or_else(|| Error::new(ErrorKind::NotFound, "the asset was not found"))?;
        let shared = asset.clone();
        let hash = request.unblock(move || Ok(shared.hash().to_owned())).await?;
        if request.validator() == Some(&hash) {
            return Ok(Fetched::Unchanged(read::always_check(hash)));
        }
        body.set(asset.bytes.clone(), read::always_check(hash)).map(|()| Fetched::Complete)
    }
}

impl Embedded {
    fn hash(&self) -> &str {
        self.hash.get_or_init(|| crate::fingerprint::of(&self.bytes))
    }
}

fn inside(dir: &Path, name: &str) -> Result<PathBuf, Error> {
    let stays = |part| matches!(part, Component::Normal(_) | Component::CurDir);
    if !Path::new(name).components().all(stays) {
        return Err(Error::new(ErrorKind::InvalidInput, "the name leads out of the asset folder"));
    }
    Ok(dir.join(name))
}
