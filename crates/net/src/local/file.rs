//! The [`FileFetcher`] type.

use alight_core::{Body, Error, FetchRequest, Fetched, Fetcher, Source, async_trait};

use super::read;
use crate::errors::wrong_source;

/// Reads local files, and notices when one has changed.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FileFetcher;

#[async_trait]
impl Fetcher for FileFetcher {
    fn handles(&self, source: &Source) -> bool {
        source.as_file().is_some()
    }

    fn is_local(&self, _: &Source) -> bool {
        true
    }

    async fn fetch(&self, request: &FetchRequest, body: &mut Body) -> Result<Fetched, Error> {
        let path = request.source().as_file().ok_or_else(|| wrong_source("a file"))?;
        read::file(path.into(), request, body).await
    }
}
