//! Running one exchange on ureq, on a thread of its own.

use std::io::{self, Read};
use std::sync::Arc;
use std::time::Instant;

use alight_core::{Error, ErrorKind};
use futures_executor::block_on;
use parking_lot::Mutex;
use ureq::{Agent, Timeout};

use super::agents::AgentPool;
use crate::client::failure::{self, Phase};
use crate::client::relay::{Event, Sender};
use crate::client::settings::Timeouts;
use crate::errors::silence;
use crate::http::HttpRequest;
use crate::patience::was_frozen;

const CHUNK_BYTES: usize = 64 << 10;

/// Lets the fetcher's side cut off the connection on which a thread is blocked.
pub(super) enum Cancellation {
    /// There is nothing to cut off, or the agent is the application's and may be in other use.
    Idle,
    Busy(Agent),
    Cancelled,
}

impl Cancellation {
    pub(super) fn cancel(&mut self) {
        if let Self::Busy(agent) = std::mem::replace(self, Self::Cancelled) {
            agent.shutdown();
        }
    }
}

/// One request, from choosing its agent to the last byte of its response.
pub(super) struct Exchange {
    pub(super) pool: Arc<AgentPool>,
    pub(super) request: HttpRequest,
    pub(super) timeouts: Timeouts,
    pub(super) cancellation: Arc<Mutex<Cancellation>>,
}

impl Exchange {
    pub(super) fn run(&self, sender: &mut Sender) -> Result<(), Error> {
        let network = self.pool.idle.network();
        let (response, agent) = self.call()?;
        let (head, body) = response.into_parts();
        let is_empty = head.status == 304
            || head.headers.get("content-length").is_some_and(|length| length == "0");
        let head = Event::Head(head.status.as_u16(), head.version, head.headers);
        let mut body = body.into_reader();
        let mut buffer = vec![0; CHUNK_BYTES];
        let mut read = || match body.read(&mut buffer) {
            Ok(0) => {
                self.enter(Cancellation::Idle)?;
                self.pool.idle.put(&self.request.url, network, agent.clone());
                Ok(None)
            }
            Ok(length) => Ok(Some(buffer[..length].to_vec())),
            Err(cause) => Err(self.fail(cause.into())),
        };
        if is_empty {
            // Nobody waits for an empty body, so its connection is saved first.
            read()?;
            return block_on(sender.send(head));
        }
        block_on(sender.send(head))?;
        while let Some(chunk) = read()? {
            block_on(sender.send(Event::Chunk(chunk.into())))?;
        }
        Ok(())
    }

    /// A server may close a kept connection just as it is used, which earns one more try. So does a
    /// connection that timed out while the process was frozen.
    fn call(&self) -> Result<(http::Response<ureq::Body>, Agent), Error> {
        let url = &self.request.url;
        let sent = self.pool.address(&self.request)?;
        let kept = self.pool.idle.take(url);
        let was_kept = kept.is_some();
        let agent = kept.map_or_else(|| self.pool.new_agent(url), Ok)?;
        let start = Instant::now();
        let cause = match self.send(&sent, &agent)? {
            Ok(response) => return Ok((response, agent)),
            Err(cause) => cause,
        };
        let is_false_timeout =
            matches!(cause, ureq::Error::Timeout(Timeout::Resolve | Timeout::Connect))
                && was_frozen(self.timeouts.connect, start.elapsed());
        let error = self.fail(cause);
        if !(is_false_timeout || was_kept && error.kind() == ErrorKind::Network) {
            return Err(error);
        }
        let agent = self.pool.new_agent(url)?;
        Ok((self.send(&sent, &agent)?.map_err(|cause| self.fail(cause))?, agent))
    }

    /// The outer error is a cancellation, and the inner one is ureq's.
    fn send(
        &self,
        request: &HttpRequest,
        agent: &Agent,
    ) -> Result<Result<http::Response<ureq::Body>, ureq::Error>, Error> {
        self.enter(match self.pool.own {
            Some(_) => Cancellation::Idle,
            None => Cancellation::Busy(agent.clone()),
        })?;
        let mut get = agent.get(request.url());
        for header in &request.headers {
            get = get.header(header.name(), header.value().as_bytes());
        }
        let Timeouts { connect, read } = self.timeouts;
        let get = get
            .config()
            .http_status_as_error(false)
            .max_redirects(0)
            .timeout_resolve(Some(connect))
            .timeout_connect(Some(connect))
            .timeout_per_read(Some(read))
            .timeout_per_write(Some(read));
        Ok(get.build().call())
    }

    fn enter(&self, next: Cancellation) -> Result<(), Error> {
        match &mut *self.cancellation.lock() {
            Cancellation::Cancelled => return Err(Error::cancelled()),
            state => *state = next,
        }
        Ok(())
    }

    fn fail(&self, cause: ureq::Error) -> Error {
        if matches!(*self.cancellation.lock(), Cancellation::Cancelled) {
            return Error::cancelled();
        }
        self.pool.idle.forget(&self.request.url);
        match cause {
            ureq::Error::Timeout(Timeout::Resolve | Timeout::Connect) => {
                failure::no_connection(self.timeouts.connect)
            }
            ureq::Error::Timeout(_) => silence(self.timeouts.read),
            ureq::Error::Io(cause) => failure::broken(phase_of(&cause), cause),
            // Their text would quote the URL or a header.
            ureq::Error::BadUri(_) | ureq::Error::Http(_) => {
                Error::new(ErrorKind::InvalidInput, "the URL or a header cannot be sent")
            }
            ureq::Error::RequireHttpsOnly(_) => {
                Error::new(ErrorKind::InvalidInput, "the ureq agent allows only https")
            }
            ureq::Error::HostNotFound | ureq::Error::ConnectProxyFailed(_) => {
                failure::broken(Phase::Connecting, cause)
            }
            _ => failure::broken(Phase::Reading, cause),
        }
    }
}

/// ureq does not say when an I/O error came, but an open connection fails in few ways.
fn phase_of(cause: &io::Error) -> Phase {
    use io::ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset, UnexpectedEof};
    let was_open = match cause.get_ref() {
        #[cfg(feature = "tls")]
        Some(inner) if inner.is::<rustls::Error>() => {
            inner.downcast_ref() == Some(&rustls::Error::DecryptError)
        }
        _ => {
            matches!(cause.kind(), BrokenPipe | ConnectionAborted | ConnectionReset | UnexpectedEof)
        }
    };
    if was_open { Phase::Reading } else { Phase::Connecting }
}
