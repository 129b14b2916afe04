//! Resized, cached pictures for the page in a web view: Tauri, Dioxus or wry.
//!
//! Register a [`Handler`] for a URI scheme, and the page can ask for a picture at the size it shows:
//!
//! ```html
//! <img src="alight://localhost/?src=https%3A%2F%2Fcdn.example.org%2Fa.jpg&width=300&height=200&fit=cover">
//! ```
//!
//! | Parameter | Means |
//! |---|---|
//! | `src` | A URL, a `file:` URL or an absolute path, escaped as `URLSearchParams` does |
//! | `width`, `height` | Pixels, from 1 to 4096. Each is 4096 unless given |
//! | `fit` | `contain`, the default, shrinks to fit inside. `cover` crops to the size, and needs both sides |
//!
//! The page is not trusted. It reaches only the origins and folders that the handler allows, and none
//! by default.

mod access;
mod query;
mod response;

use std::path::Path;
use std::sync::{Arc, OnceLock};

use alight_core::{Error, Executor, PixelFormat, RequestManager};
use futures_channel::oneshot;
use http::{Method, Request, Response, StatusCode};

use self::access::Access;
use self::query::Query;
use self::response::Refusal;
use crate::runtime::Pool;

/// Answers a web view's requests for pictures. Cheap to clone.
///
/// ```
/// use alight::webview::Handler;
///
/// # let alight = alight::Alight::builder().build()?;
/// # let album = std::env::temp_dir();
/// let pictures = Handler::new(alight.application())
///     .allow_origin("https://cdn.example.org")?
///     .allow_folder(album)?;
///
/// let request = http::Request::get("alight://localhost/?src=https://example.com/a.jpg").body(())?;
/// let response = futures_executor::block_on(pictures.handle(&request));
/// assert_eq!(response.status(), 403);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Handler {
    manager: RequestManager,
    access: Access,
    /// Resolves paths and encodes answers, so that the web view's thread does neither.
    pool: Arc<OnceLock<Result<Pool, Error>>>,
}

impl Handler {
    /// A handler that loads with `manager`, and so pauses and ends with its host. It allows nothing yet.
    pub fn new(manager: RequestManager) -> Self {
        Self { manager, access: Access::default(), pool: Arc::default() }
    }

    /// Lets the page load from an origin such as `https://cdn.example.org`. Redirects too must stay
    /// within the allowed origins.
    ///
    /// # Errors
    /// If it is not an `http` or `https` origin, or has a path, a wildcard or credentials.
    pub fn allow_origin(mut self, origin: &str) -> Result<Self, Error> {
        self.access.allow_origin(origin).map(|()| self)
    }

    /// Lets the page load the pictures in a folder and below it. A symbolic link counts for where it leads.
    ///
    /// # Errors
    /// If there is no such folder.
    pub fn allow_folder(mut self, folder: impl AsRef<Path>) -> Result<Self, Error> {
        self.access.allow_folder(folder.as_ref()).map(|()| self)
    }

    /// Begins to answer `request`, and calls `reply` on another thread. It does not block, so it suits
    /// the asynchronous protocol handlers of wry, Tauri and Dioxus.
    ///
    /// A still is sent as PNG, and an animation as its own file. A failure is a status with one line
    /// of text: 400 for a malformed query, 403 for what is not allowed, and 404, 415, 502 or 504.
    pub fn handle_with<B>(
        &self,
        request: &Request<B>,
        reply: impl FnOnce(Response<Vec<u8>>) + Send + 'static,
    ) {
        let query = match *request.method() {
            Method::GET => Query::parse(request.uri().query().unwrap_or_default()),
            _ => Err(Refusal::new(StatusCode::METHOD_NOT_ALLOWED, "only GET is answered")),
        };
        let handler = self.clone();
        match self.pool.get_or_init(|| Pool::new("alight-webview-", 2)) {
            Ok(pool) => pool.spawn(Box::pin(async move {
                let answer = async { handler.answer(query?).await };
                reply(answer.await.unwrap_or_else(Refusal::into_response));
            })),
            Err(error) => reply(Refusal::from(error.clone()).into_response()),
        }
    }

    /// As [`handle_with`](Self::handle_with), as a future for any executor.
    pub fn handle<B>(
        &self,
        request: &Request<B>,
    ) -> impl Future<Output = Response<Vec<u8>>> + Send + use<B> {
        let (sender, receiver) = oneshot::channel();
        self.handle_with(request, |response| _ = sender.send(response));
        async {
            receiver.await.unwrap_or_else(|_| Refusal::from(Error::cancelled()).into_response())
        }
    }

    async fn answer(&self, query: Query) -> Result<Response<Vec<u8>>, Refusal> {
        let request = self.access.request(&self.manager, &query.source)?;
        let sized = request.clone().size(query.size.width, query.size.height);
        let sized = if query.covers { sized.center_crop() } else { sized.center_inside() };
        let image = sized.pixel_format(PixelFormat::Rgba8).await?;
        match response::playable_type(&image) {
            Some(media_type) => Ok(response::picture(media_type, request.bytes().await?.to_vec())),
            None => response::png(&image),
        }
    }
}

impl std::fmt::Debug for Handler {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Handler").field("access", &self.access).finish_non_exhaustive()
    }
}
