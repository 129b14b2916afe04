//! The [`UreqTransport`] type.

use std::io::{self, Read};
use std::sync::Arc;
use std::thread;

use alight_core::{Error, ErrorKind, async_trait};
use futures_executor::block_on;
use parking_lot::Mutex;
use ureq::unversioned::resolver::DefaultResolver;
use ureq::unversioned::transport::{Connector, DefaultConnector};
use ureq::{Agent, Timeout};
use url::{Position, Url};

use super::wire::WireConnector;
use crate::client::failure::{self, Phase};
use crate::client::idle::Idle;
use crate::client::proxy::Route;
use crate::client::relay::{self, Event, Sender};
use crate::client::settings::Settings;
use crate::errors::no_thread;
use crate::http::{HttpOptions, HttpRequest, HttpResponse, Transport};

const CHUNK_BYTES: usize = 64 << 10;

/// A [`Transport`] on ureq, which is smaller than reqwest and needs no tokio, but has no HTTP/2.
///
/// Each running download has a thread, and an idle transport has none.
#[derive(Debug)]
pub struct UreqTransport(Arc<Agents>);

/// One agent for each connection, since ureq can cut off only a whole agent.
#[derive(Debug)]
struct Agents {
    settings: Settings,
    idle: Idle<Agent>,
    #[cfg(feature = "tls")]
    tls: std::sync::OnceLock<ureq::tls::TlsConfig>,
}

/// Lets the fetcher's side cut off the connection on which a thread is blocked.
enum Line {
    Free,
    Busy(Agent),
    Cut,
}

impl UreqTransport {
    /// A transport with the timeouts, proxy and root certificates of `options`. This does no I/O.
    ///
    /// # Errors
    /// If one of them cannot be used.
    pub fn new(options: &HttpOptions) -> Result<Self, Error> {
        Ok(Self(Arc::new(Agents {
            settings: Settings::new(options)?,
            idle: Idle::new(),
            #[cfg(feature = "tls")]
            tls: std::sync::OnceLock::new(),
        })))
    }
}

#[async_trait]
impl Transport for UreqTransport {
    async fn send(&self, request: HttpRequest) -> Result<HttpResponse, Error> {
        let line = Arc::new(Mutex::new(Line::Free));
        let (agents, far_end) = (self.0.clone(), line.clone());
        let (mut sender, receiver) = relay::channel(move || {
            if let Line::Busy(agent) = std::mem::replace(&mut *line.lock(), Line::Cut) {
                agent.shutdown();
            }
        });
        let exchange = move || {
            let outcome = agents.exchange(&request, &far_end, &mut sender);
            block_on(sender.finish(outcome));
        };
        thread::Builder::new().name("alight-ureq".into()).spawn(exchange).map_err(no_thread)?;
        receiver.response().await
    }

    fn has_timeouts(&self) -> bool {
        true
    }
}

impl Agents {
    fn exchange(
        &self,
        request: &HttpRequest,
        line: &Mutex<Line>,
        sender: &mut Sender,
    ) -> Result<(), Error> {
        let (head, body) = self.call(request, line)?.into_parts();
        let is_empty = head.status == 304
            || head.headers.get("content-length").is_some_and(|length| length == "0");
        let head = Event::Head(head.status.as_u16(), head.headers);
        let (mut body, mut buffer) = (body.into_reader(), vec![0; CHUNK_BYTES]);
        let mut read = || match body.read(&mut buffer) {
            Ok(0) => {
                if let Line::Busy(agent) = std::mem::replace(&mut *line.lock(), Line::Free) {
                    self.idle.put(&request.url, agent);
                }
                Ok(None)
            }
            Ok(length) => Ok(Some(buffer[..length].to_vec())),
            Err(cause) => Err(self.fail(&request.url, line, cause.into())),
        };
        if is_empty {
            // Nobody waits for the body of a 304 or a redirect, so its connection is saved first.
            read()?;
            return block_on(sender.send(head));
        }
        block_on(sender.send(head))?;
        while let Some(chunk) = read()? {
            block_on(sender.send(Event::Chunk(chunk.into())))?;
        }
        Ok(())
    }

    /// A server may close a kept connection just as it is used, which earns one more try.
    fn call(
        &self,
        request: &HttpRequest,
        line: &Mutex<Line>,
    ) -> Result<http::Response<ureq::Body>, Error> {
        let route = self.settings.route(&request.url)?;
        let forwarded = forwarding_proxy(&route, &request.url).map(|proxy| forward(request, proxy));
        let sent = forwarded.as_ref().unwrap_or(request);
        let mut kept = self.idle.take(&request.url);
        loop {
            let may_retry = kept.is_some();
            let agent = kept.take().map_or_else(|| self.agent(&request.url, &route), Ok)?;
            match &mut *line.lock() {
                Line::Cut => return Err(Error::cancelled()),
                line => *line = Line::Busy(agent.clone()),
            }
            let get = sent.headers.iter().fold(agent.get(sent.url()), |get, header| {
                get.header(header.name(), header.value().as_bytes())
            });
            match get.call().map_err(|cause| self.fail(&request.url, line, cause)) {
                Err(error) if may_retry && error.kind() == ErrorKind::Network => {}
                outcome => return outcome,
            }
        }
    }

    fn agent(&self, url: &Url, route: &Route) -> Result<Agent, Error> {
        let forward_to =
            forwarding_proxy(route, url).map(|_| url[..Position::BeforePath].to_owned());
        let (connect, read) =
            (Some(self.settings.connect_timeout), Some(self.settings.read_timeout));
        let config = Agent::config_builder()
            .http_status_as_error(false)
            .max_redirects(0)
            .user_agent("")
            .timeout_resolve(connect)
            .timeout_connect(connect)
            .timeout_per_read(read)
            .timeout_per_write(read)
            .max_idle_age(crate::client::idle::LONGEST_WAIT);
        #[cfg(feature = "tls")]
        let config = if route.needs_tls(url) { config.tls_config(self.tls()) } else { config };
        let config = match route {
            Route::Direct => config.proxy(None),
            Route::Via(_) if forward_to.is_some() => config.proxy(None),
            Route::System => config,
            Route::Via(proxy) => {
                config.proxy(Some(ureq::Proxy::new(proxy.as_str()).map_err(|_| {
                    Error::new(ErrorKind::InvalidInput, "the proxy's URL cannot be used")
                })?))
            }
        };
        let connector = DefaultConnector::new().chain(WireConnector { forward_to });
        Ok(Agent::with_parts(config.build(), connector, DefaultResolver::default()))
    }

    #[cfg(feature = "tls")]
    fn tls(&self) -> ureq::tls::TlsConfig {
        use ureq::tls::{Certificate, TlsConfig};
        let configure = || {
            let roots = self.settings.roots.all().iter();
            TlsConfig::builder()
                .root_certs(roots.map(|root| Certificate::from_der(root).to_owned()).into())
                .unversioned_rustls_crypto_provider(crate::client::roots::provider())
                .build()
        };
        self.tls.get_or_init(configure).clone()
    }

    fn fail(&self, url: &Url, line: &Mutex<Line>, cause: ureq::Error) -> Error {
        if matches!(*line.lock(), Line::Cut) {
            return Error::cancelled();
        }
        self.idle.forget(url);
        match cause {
            ureq::Error::Timeout(Timeout::Resolve | Timeout::Connect) => {
                failure::timeout(Phase::Connecting, &self.settings)
            }
            ureq::Error::Timeout(_) => failure::timeout(Phase::Reading, &self.settings),
            ureq::Error::Io(cause) => failure::broken(phase_of(&cause), cause),
            #[cfg(feature = "tls")]
            ureq::Error::Rustls(cause) => failure::broken(Phase::Connecting, cause),
            // Their text would quote the URL or a header.
            ureq::Error::BadUri(_) | ureq::Error::Http(_) => {
                Error::new(ErrorKind::InvalidInput, "the URL or a header cannot be sent")
            }
            ureq::Error::HostNotFound | ureq::Error::ConnectProxyFailed(_) => {
                failure::broken(Phase::Connecting, cause)
            }
            _ => failure::broken(Phase::Reading, cause),
        }
    }
}

/// The proxy that is handed the request itself. HTTPS goes through a tunnel instead.
fn forwarding_proxy<'a>(route: &'a Route, url: &Url) -> Option<&'a Url> {
    match route {
        Route::Via(proxy) if url.scheme() == "http" => Some(proxy),
        _ => None,
    }
}

/// The request, addressed to the proxy. The wire puts the origin back.
fn forward(request: &HttpRequest, proxy: &Url) -> HttpRequest {
    let HttpRequest { url: target, headers } = request;
    let mut sent = HttpRequest { url: proxy.clone(), headers: headers.clone() };
    sent.move_credentials_to("Proxy-Authorization");
    sent.add_if_missing("Host", &target[Position::BeforeHost..Position::AfterPort]);
    sent.url.set_path(target.path());
    sent.url.set_query(target.query());
    sent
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
