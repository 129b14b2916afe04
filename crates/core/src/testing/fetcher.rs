//! A fetcher that answers from a script.

use std::collections::HashMap;
use std::future::poll_fn;
use std::task::{Poll, Waker};

use async_trait::async_trait;
use parking_lot::Mutex;

use crate::bytes::Bytes;
use crate::error::{Error, ErrorKind};
use crate::fetch::{Body, BodyInfo, FetchRequest, Fetched, Fetcher};
use crate::freshness::Freshness;
use crate::source::Source;

/// What a [`ScriptedFetcher`] answers for a URL.
#[derive(Clone, Debug)]
pub struct Reply(Option<Result<(Bytes, Freshness), Error>>);

impl Reply {
    /// These bytes, which stay fresh.
    pub fn bytes(bytes: impl Into<Bytes>) -> Self {
        Self::with_freshness(bytes, Freshness::default())
    }

    /// These bytes, or "unchanged" to a request whose validator is that of `freshness`.
    pub fn with_freshness(bytes: impl Into<Bytes>, freshness: Freshness) -> Self {
        Self(Some(Ok((bytes.into(), freshness))))
    }

    /// This error.
    pub fn error(error: Error) -> Self {
        Self(Some(Err(error)))
    }

    /// An HTTP status that is not a success.
    pub fn status(status: u16) -> Self {
        Self::error(
            Error::new(ErrorKind::Status, format!("the server answered {status}"))
                .with_status(status),
        )
    }

    /// No network, which is a temporary failure.
    pub fn offline() -> Self {
        Self::error(Error::new(ErrorKind::Network, "the network is unreachable"))
    }

    /// No answer until the URL is given another reply.
    pub fn hold() -> Self {
        Self(None)
    }
}

/// A [`Fetcher`] for every URL, which answers as scripted and notes what it was asked.
/// A URL with no reply gets a 404.
#[derive(Debug, Default)]
pub struct ScriptedFetcher(Mutex<Script>);

#[derive(Debug, Default)]
struct Script {
    replies: HashMap<String, Reply>,
    held: Vec<Waker>,
    begun: Vec<String>,
    running: Vec<String>,
}

impl ScriptedFetcher {
    /// A fetcher with an empty script.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the answer for `url` from now on, also to fetches that are held.
    pub fn reply(&self, url: impl Into<String>, reply: Reply) {
        let mut script = self.0.lock();
        script.replies.insert(url.into(), reply);
        let held = std::mem::take(&mut script.held);
        drop(script);
        held.into_iter().for_each(Waker::wake);
    }

    /// The URL of every fetch so far, in the order they began.
    pub fn begun(&self) -> Vec<String> {
        self.0.lock().begun.clone()
    }

    /// The URLs of the fetches that have neither ended nor been cancelled.
    pub fn running(&self) -> Vec<String> {
        self.0.lock().running.clone()
    }
}

struct Running<'a>(&'a ScriptedFetcher, &'a str);

impl Drop for Running<'_> {
    fn drop(&mut self) {
        let running = &mut self.0.0.lock().running;
        if let Some(index) = running.iter().position(|url| url == self.1) {
            running.remove(index);
        }
    }
}

#[async_trait]
impl Fetcher for ScriptedFetcher {
    fn handles(&self, source: &Source) -> bool {
        source.as_url().is_some()
    }

    async fn fetch(&self, request: &FetchRequest, body: &mut Body) -> Result<Fetched, Error> {
        let url = request.source().as_url().unwrap_or_default();
        {
            let mut script = self.0.lock();
            script.begun.push(url.into());
            script.running.push(url.into());
        }
        let _running = Running(self, url);
        let (bytes, freshness) = poll_fn(|context| {
            let mut script = self.0.lock();
            let reply = script.replies.get(url).cloned().unwrap_or_else(|| Reply::status(404));
            if reply.0.is_none() {
                script.held.push(context.waker().clone());
            }
            reply.0.map_or(Poll::Pending, Poll::Ready)
        })
        .await?;
        if request.validator().is_some() && request.validator() == freshness.validator.as_deref() {
            return Ok(Fetched::Unchanged(freshness));
        }
        body.begin(BodyInfo { length: Some(bytes.len() as u64), freshness, resume_token: None })?;
        body.append(&bytes)?;
        Ok(Fetched::Complete)
    }
}
