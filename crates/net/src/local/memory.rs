//! Fetchers for sources that carry their own bytes.

use alight_core::{
    Body, Error, ErrorKind, FetchRequest, Fetched, Fetcher, Freshness, Source, async_trait,
};
use data_url::DataUrl;

use crate::errors::wrong_source;

/// Serves [`Source::bytes`], without a copy.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BytesFetcher;

#[async_trait]
impl Fetcher for BytesFetcher {
    fn handles(&self, source: &Source) -> bool {
        source.as_bytes().is_some()
    }

    fn is_local(&self, _: &Source) -> bool {
        true
    }

    async fn fetch(&self, request: &FetchRequest, body: &mut Body) -> Result<Fetched, Error> {
        let bytes = request.source().as_bytes().ok_or_else(|| wrong_source("bytes in memory"))?;
        body.set(bytes.clone(), Freshness::default()).map(|()| Fetched::Complete)
    }
}

/// Reads `data:` URLs, in base64 or percent-encoded, as a browser does.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DataUrlFetcher;

#[async_trait]
impl Fetcher for DataUrlFetcher {
    fn handles(&self, source: &Source) -> bool {
        source.has_scheme("data")
    }

    fn is_local(&self, _: &Source) -> bool {
        true
    }

    async fn fetch(&self, request: &FetchRequest, body: &mut Body) -> Result<Fetched, Error> {
        let source = request.source().clone();
        let bytes = request.unblock(move || decode(source.as_url().unwrap_or_default())).await?;
        body.set(bytes, Freshness::default()).map(|()| Fetched::Complete)
    }
}

fn decode(url: &str) -> Result<Vec<u8>, Error> {
    let invalid = |message| Error::new(ErrorKind::InvalidInput, message);
    let url =
        DataUrl::process(url).map_err(|_| invalid("the data: URL has no comma before its data"))?;
    let decoded =
        url.decode_to_vec().map_err(|_| invalid("the data: URL's base64 is malformed"))?;
    Ok(decoded.0)
}
