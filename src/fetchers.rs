//! Which fetchers a loader starts with, and what it says when none fits.

use std::sync::Arc;

use alight_core::{
    Body, Error, ErrorKind, FetchRequest, Fetched, Fetcher, Registry, Source, async_trait,
};
use alight_net::{BytesFetcher, DataUrlFetcher, FileFetcher, HttpFetcher, HttpOptions, Transport};

/// What carries HTTP requests. The rules are the same with each.
#[derive(Clone)]
#[non_exhaustive]
pub enum HttpClient {
    /// reqwest, with HTTP/2. It needs the `reqwest` feature.
    Reqwest,
    /// ureq, without tokio. It needs the `ureq` feature.
    Ureq,
    /// A transport of your own.
    Custom(Arc<dyn Transport>),
}

impl std::fmt::Debug for HttpClient {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Reqwest => "Reqwest",
            Self::Ureq => "Ureq",
            Self::Custom(_) => "Custom",
        })
    }
}

pub(crate) fn register(
    registry: &mut Registry,
    client: Option<HttpClient>,
    options: &HttpOptions,
) -> Result<(), Error> {
    let built_in = [
        (cfg!(feature = "reqwest"), HttpClient::Reqwest),
        (cfg!(feature = "ureq"), HttpClient::Ureq),
    ];
    if let Some(client) =
        client.or_else(|| built_in.into_iter().find_map(|(is_on, client)| is_on.then_some(client)))
    {
        let transport: Arc<dyn Transport> = match client {
            HttpClient::Custom(transport) => transport,
            #[cfg(feature = "reqwest")]
            HttpClient::Reqwest => Arc::new(alight_net::ReqwestTransport::new(options)?),
            #[cfg(feature = "ureq")]
            HttpClient::Ureq => Arc::new(alight_net::UreqTransport::new(options)?),
            #[cfg(not(all(feature = "reqwest", feature = "ureq")))]
            missing => {
                let feature = format!("{missing:?}").to_lowercase();
                let message = format!("this HTTP client needs alight's `{feature}` feature");
                return Err(Error::new(ErrorKind::Unsupported, message));
            }
        };
        registry.append_fetcher(Arc::new(HttpFetcher::new(transport, options)));
    }
    registry
        .append_fetcher(Arc::new(FileFetcher::default()))
        .append_fetcher(Arc::new(DataUrlFetcher::default()))
        .append_fetcher(Arc::new(BytesFetcher::default()))
        .set_fallback_fetcher(Arc::new(Unhandled));
    Ok(())
}

/// Says what to do about a source that nothing fetches.
struct Unhandled;

#[async_trait]
impl Fetcher for Unhandled {
    fn handles(&self, _: &Source) -> bool {
        true
    }

    fn is_local(&self, _: &Source) -> bool {
        true
    }

    async fn fetch(&self, request: &FetchRequest, _: &mut Body) -> Result<Fetched, Error> {
        use ErrorKind::{InvalidInput, NotFound, Unsupported};
        let source = request.source();
        let is_http = source.has_scheme("http") || source.has_scheme("https");
        let (kind, message) = match source.as_url() {
            Some(_) if is_http && !cfg!(any(feature = "reqwest", feature = "ureq")) => {
                (Unsupported, "HTTP is not built in; turn on alight's `reqwest` or `ureq` feature")
            }
            Some(url) if url.trim().is_empty() => (InvalidInput, "there is nothing to load"),
            Some(url) if source.has_scheme("file") || Source::parse(url).as_file().is_some() => (
                InvalidInput,
                "this is not a URL that can be loaded; a string never reads a file, so pass a Path or use Source::parse",
            ),
            Some(_) => (Unsupported, "no fetcher handles this URL's scheme; register one"),
            None if source.as_asset().is_some() => {
                (NotFound, "no AssetFetcher given to the builder has this name")
            }
            None if source.as_content().is_some() => {
                (Unsupported, "content URIs load on Android, with alight's `android` feature")
            }
            None => (Unsupported, "no fetcher handles this source; register one"),
        };
        Err(Error::new(kind, message))
    }
}

#[cfg(all(
    test,
    not(any(feature = "reqwest", feature = "ureq", feature = "png", feature = "disk-cache"))
))]
mod tests {
    use crate::{Alight, HttpClient, Source};

    #[test]
    fn what_is_switched_off_names_its_feature() {
        let alight = Alight::builder().build().unwrap();
        let refusal = |source: Source| alight.application().load(source).wait().unwrap_err();
        for (error, feature) in [
            (refusal("https://example.org/a.png".into()), "`reqwest`"),
            (refusal(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR".into()), "`png`"),
            (Alight::builder().http_client(HttpClient::Ureq).build().unwrap_err(), "`ureq`"),
            (Alight::builder().disk_cache_dir("cache").build().unwrap_err(), "`disk-cache`"),
        ] {
            assert!(error.message().contains(feature), "{error}");
        }
    }
}
